import type { AccountingGroup, AccountingGrouping, AccountingReport } from '@exx/contract';
import { Anchor, Group, Pagination, Table, UnstyledButton } from '@mantine/core';
import { useState } from 'react';
import { Mono } from '../../ui/mono.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { formatMetric, METRICS } from './metrics.ts';
import { drillInto, formatGroupKey, GROUPINGS } from './selection.ts';

const PAGE = 100;

export function ReportTable({ report, by }: { report: AccountingReport; by: AccountingGrouping }) {
  const [state, update] = useUrlState();
  const [wantedPage, setPage] = useState(1);
  const sort = state.sort ?? (by === 'hour' ? 'key' : '-requests');
  const descending = sort.startsWith('-');
  const sorted = METRICS.find(({ key }) => key === sort.replace('-', ''))?.key ?? 'key';
  const compare = (a: AccountingGroup, b: AccountingGroup) =>
    sorted === 'key' ? a.key.localeCompare(b.key) : (a[sorted] ?? 0) - (b[sorted] ?? 0);
  const groups = report.items.toSorted((a, b) => (descending ? compare(b, a) : compare(a, b)));
  const pages = Math.ceil(groups.length / PAGE);
  const page = Math.min(wantedPage, pages);
  const cells = (figures: AccountingReport['total']) =>
    METRICS.map((metric) => (
      <Table.Td key={metric.key} ta="right">
        {formatMetric(figures, metric)}
      </Table.Td>
    ));
  function sortBy(key: string) {
    update({ sort: (key === sorted ? !descending : key !== 'key') ? `-${key}` : key });
    setPage(1);
  }

  return (
    <>
      <Table.ScrollContainer type="native" className="scrolls-sideways" minWidth={900}>
        <Table aria-label="Report" fz="sm" highlightOnHover borderColor="var(--app-border)">
          <Table.Thead>
            <Table.Tr>
              {[{ key: 'key', label: GROUPINGS[by] }, ...METRICS].map(({ key, label }) => (
                <Table.Th
                  key={key}
                  ta={key === 'key' ? 'left' : 'right'}
                  aria-sort={key === sorted ? (descending ? 'descending' : 'ascending') : undefined}
                >
                  <UnstyledButton
                    fz="xs"
                    fw={600}
                    c={key === sorted ? undefined : 'dimmed'}
                    onClick={() => sortBy(key)}
                  >
                    {label}
                    {key === sorted && <span aria-hidden>{descending ? ' ↓' : ' ↑'}</span>}
                  </UnstyledButton>
                </Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            <Table.Tr fw={600}>
              <Table.Td>Total</Table.Td>
              {cells(report.total)}
            </Table.Tr>
            {groups.slice((page - 1) * PAGE, page * PAGE).map((group) => (
              <Table.Tr
                key={group.key}
                style={{ cursor: 'pointer' }}
                onClick={() => update(drillInto(state, by, group.key), { replace: false })}
              >
                <Table.Td>
                  {/* The button makes the row usable from the keyboard. Its click bubbles up to the row's handler. */}
                  <Anchor component="button" ta="left">
                    <Mono>{formatGroupKey(by, group.key)}</Mono>
                  </Anchor>
                </Table.Td>
                {cells(group)}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Table.ScrollContainer>
      <Group justify="flex-end" mt="xs">
        <Pagination size="sm" hideWithOnePage withControls={false} total={pages} value={page} onChange={setPage} />
      </Group>
    </>
  );
}
