import type { Channel } from '@exx/contract';
import { Badge, Table } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { formatTime } from '../../lib/format.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { Panel } from '../../ui/panel.tsx';
import { EmptyState } from '../../ui/states.tsx';

const STATUSES = { waiting: ['Waiting', 'yellow'], delivered: ['Delivered', 'green'], failed: ['Failed', 'red'] };

export function Deliveries({ channels }: { channels: Channel[] }) {
  const deliveries = useQuery({
    queryKey: ['alerts', 'settings', 'deliveries'],
    queryFn: () => api('GET /notification-deliveries', { query: {} }),
    refetchInterval: 3000,
  });
  return (
    <Panel title="Latest deliveries">
      <QueryState query={deliveries}>
        {({ items }) =>
          items.length === 0 ? (
            <EmptyState title="Nothing has been sent yet" />
          ) : (
            <DataTable label="Deliveries" columns={['Time', 'Channel', 'Message', 'Attempts#', 'State', 'Detail']}>
              {items.map(({ id, createdAt, channel, title, status, attempts, error, nextAttemptAt }) => (
                <Table.Tr key={id}>
                  <Table.Td miw={160}>{formatTime(createdAt)}</Table.Td>
                  <Table.Td>{channels.find((known) => known.id === channel)?.name}</Table.Td>
                  <Table.Td>{title}</Table.Td>
                  <Table.Td ta="right">{attempts}</Table.Td>
                  <Table.Td miw={100}>
                    <Badge color={STATUSES[status][1]}>{STATUSES[status][0]}</Badge>
                  </Table.Td>
                  <Table.Td>
                    {error} {error && nextAttemptAt && `Next attempt: ${formatTime(nextAttemptAt)}.`}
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
