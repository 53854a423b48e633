import type { Instance, MappingReplica, MappingVerdict } from '@exx/contract';
import { Group, Table, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { pluralize } from '../../../lib/format.ts';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { DataTable } from '../../../ui/data-table.tsx';
import { TextLink } from '../../../ui/links.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { VerdictBadge } from './verdict-badge.tsx';

const LABELS: Partial<Record<MappingVerdict, string>> = { added: 'Only there', removed: 'Missing there' };

function Differences({ problem, files }: MappingReplica) {
  if (problem) return `Not compared. ${problem}`;
  const differing = files.filter(({ verdict }) => verdict !== 'same');
  if (differing.length === 0) return <VerdictBadge verdict="same" label={`Same: ${pluralize(files.length, 'file')}`} />;
  return differing.map(({ name, verdict, newest }) => (
    <Group key={name} gap="xs" py={2}>
      <Mono>{name}</Mono>
      <VerdictBadge verdict={verdict} label={LABELS[verdict]} />
      {newest && `newest line ${newest}`}
    </Group>
  ));
}

export function ReplicaPanel({ instance }: { instance: Instance }) {
  const params = toInstanceRef(instance);
  const query = useQuery({
    queryKey: ['mappings', params, 'replicas'],
    queryFn: () => api('GET /instances/:installation/:id/mapping-replicas', { params }),
  });
  return (
    <Panel title="Replicas">
      <QueryState query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <Text size="sm" c="dimmed">
              No other instance that you can see serves <Mono>{instance.address}</Mono> at this broker.
            </Text>
          ) : (
            <DataTable label="Replicas" columns={['Replica', 'Installation', `Its files against ${instance.name}'s`]}>
              {items.map((replica) => (
                <Table.Tr key={`${replica.installation}/${replica.id}`}>
                  <Table.Td>
                    <TextLink to="/instances/$installation/$id/mappings" params={toInstanceRef(replica)}>
                      {replica.name}
                    </TextLink>
                  </Table.Td>
                  <Table.Td>{replica.installation}</Table.Td>
                  <Table.Td>
                    <Differences {...replica} />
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
