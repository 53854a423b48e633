import { Table, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { formatTime } from '../../../lib/format.ts';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { DataTable } from '../../../ui/data-table.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { ChangeButton, type ChangeProps, MAPPING_ACTIONS } from './change-dialog.tsx';
import { VerdictBadge } from './verdict-badge.tsx';

export function ChangeHistory(changeProps: ChangeProps) {
  const params = toInstanceRef(changeProps.instance);
  const query = useQuery({
    queryKey: ['mappings', params, 'changes'],
    queryFn: () => api('GET /instances/:installation/:id/mapping-changes', { params }),
  });
  return (
    <Panel title="History">
      <QueryState query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <Text size="sm" c="dimmed">
              No mapping file has been changed through the console.
            </Text>
          ) : (
            <DataTable label="Changes" columns={['Time', 'User', 'Change', 'File', 'Effect', 'Action#']} miw={640}>
              {items.map(({ revision, at, user, action, name, verdict, confirmed }) => (
                <Table.Tr key={revision}>
                  <Table.Td>{formatTime(at)}</Table.Td>
                  <Table.Td>{user}</Table.Td>
                  <Table.Td>{MAPPING_ACTIONS[action]}</Table.Td>
                  <Table.Td>
                    <Mono>{name}</Mono>
                  </Table.Td>
                  <Table.Td>{confirmed ? <VerdictBadge verdict={verdict} /> : 'Outcome unknown'}</Table.Td>
                  <Table.Td ta="right">
                    <ChangeButton
                      {...changeProps}
                      proposed={{ action: 'undo', revision }}
                      what={`change ${revision}`}
                    />
                  </Table.Td>
                </Table.Tr>
              ))}
            </DataTable>
          )
        }
      </QueryState>
    </Panel>
  );
}
