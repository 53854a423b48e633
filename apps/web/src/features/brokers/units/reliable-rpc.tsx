import type { Broker } from '@exx/contract';
import { formatNumber } from '@exx/text';
import { Alert, Anchor, Button, Group, Pagination, Stack, Table, Text } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../../api/client.ts';
import { ErrorText } from '../../../shared/errors/error-text.tsx';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { Age } from '../../../shared/status/time.tsx';
import { DataTable } from '../../../ui/data-table.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { EmptyState } from '../../../ui/states.tsx';
import { useUrlState } from '../../../ui/url-state.ts';
import { UnitActionDialog, type UnitActionRequest } from './unit-action-dialog.tsx';
import { formatUnitAge, UnitTable } from './unit-table.tsx';

/** The page size is also the most units that one bulk action accepts. */
const PAGE = 100;

export function ReliableRpc({ broker }: { broker: Broker }) {
  const [{ unitStatus: status, unitService: address, unitPage }, update] = useUrlState();
  const page = Math.max(1, Math.floor(Number(unitPage)) || 1);
  const [request, setRequest] = useState<UnitActionRequest | null>(null);
  const query = { status, address, offset: (page - 1) * PAGE, limit: PAGE };
  const units = useQuery({
    queryKey: ['commanded', broker.name, 'units', query],
    queryFn: () => api('GET /brokers/:broker/units', { params: { broker: broker.name }, query }),
    refetchInterval: Math.max(2000, broker.pollWatchedMs),
    placeholderData: keepPreviousData,
  });
  const filter = (changes: Record<string, string | undefined>) => update({ ...changes, unitPage: undefined });

  return (
    <Stack>
      <QueryState query={units}>
        {({ items, total, services, statuses, readAt }) => (
          <>
            {units.error && (
              <Alert color="yellow" p="sm">
                These figures are <Age since={readAt} /> old. <ErrorText>{units.error.message}</ErrorText>
              </Alert>
            )}
            {services.length > 0 && (
              <Panel title="Backlog">
                <DataTable
                  label="Backlog"
                  columns={['Service', 'Not yet processed#', 'Oldest#', 'Failed#']}
                  maxHeight={280}
                >
                  {services.map((service) => (
                    <Table.Tr key={service.address}>
                      <Table.Td>
                        <Anchor component="button" inherit onClick={() => filter({ unitService: service.address })}>
                          <Mono>{service.address}</Mono>
                        </Anchor>
                      </Table.Td>
                      <Table.Td ta="right">{formatNumber(service.backlog)}</Table.Td>
                      <Table.Td ta="right">{service.oldest ? formatUnitAge(service.oldest) : '–'}</Table.Td>
                      <Table.Td ta="right">{formatNumber(service.failed)}</Table.Td>
                    </Table.Tr>
                  ))}
                </DataTable>
                {services.some(({ oldest }) => oldest?.atLeast) && (
                  <Text size="xs" c="dimmed" mt="xs">
                    The broker gives times without a zone. From CIS version 10, ages become exact once a new unit
                    arrives while you watch.
                  </Text>
                )}
              </Panel>
            )}
            <Panel
              title={address ? `Units of work for ${address}` : 'Units of work'}
              actions={
                address && (
                  <Button size="xs" variant="default" onClick={() => filter({ unitService: undefined })}>
                    All services
                  </Button>
                )
              }
            >
              <Stack gap="sm">
                <Group gap={6} role="group" aria-label="Status">
                  {statuses
                    .filter((each) => each.count > 0 || each.status !== 'UNKNOWN')
                    .map((each) => (
                      <Button
                        key={each.status}
                        size="compact-sm"
                        fz="xs"
                        variant={each.status === status ? 'filled' : 'default'}
                        aria-pressed={each.status === status}
                        title={each.meaning}
                        onClick={() => filter({ unitStatus: each.status === status ? undefined : each.status })}
                      >
                        {each.status} {formatNumber(each.count)}
                      </Button>
                    ))}
                </Group>
                <Text size="sm" c="dimmed">
                  {statuses.find((each) => each.status === status)?.meaning ??
                    'Choose a status to see its units and what it means.'}
                </Text>
                {items.length > 0 ? (
                  <UnitTable broker={broker} units={items} onAction={setRequest} />
                ) : (
                  <EmptyState title="No units of work">
                    Finished units are listed only where their status is persistent.
                  </EmptyState>
                )}
                {(total > PAGE || page > 1) && (
                  <Pagination
                    size="sm"
                    withControls={false}
                    total={Math.max(page, Math.ceil(total / PAGE))}
                    value={page}
                    onChange={(to) => update({ unitPage: String(to) })}
                  />
                )}
              </Stack>
            </Panel>
          </>
        )}
      </QueryState>
      {request && <UnitActionDialog {...request} broker={broker.name} onClose={() => setRequest(null)} />}
    </Stack>
  );
}
