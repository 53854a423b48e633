import type { Instance } from '@exx/contract';
import { Group, Table } from '@mantine/core';
import { useStaleSince } from '../../api/connection.ts';
import { useInstances } from '../../api/estate.ts';
import { toInstanceRef } from '../../api/instance-changes.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { InstanceBadges } from '../../shared/instances/instance-badges.tsx';
import { StatusBadge } from '../../shared/status/status-badge.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { TextLink } from '../../ui/links.tsx';
import { Mono } from '../../ui/mono.tsx';
import { NumberOrDash } from '../../ui/number-or-dash.tsx';
import { Panel } from '../../ui/panel.tsx';
import { EmptyState } from '../../ui/states.tsx';

function InstanceRow({ instance }: { instance: Instance }) {
  const { name, status, kindLabel, address, broker } = instance;
  const stale = useStaleSince(instance.staleSince) !== null;
  return (
    <Table.Tr style={{ whiteSpace: 'nowrap' }}>
      <Table.Td>
        <Group gap={6} wrap="nowrap">
          <TextLink to="/instances/$installation/$id" params={toInstanceRef(instance)} fw={600}>
            {name}
          </TextLink>
          <InstanceBadges instance={instance} />
        </Group>
      </Table.Td>
      <Table.Td miw={130}>
        <StatusBadge status={status} stale={stale} />
      </Table.Td>
      <Table.Td>{kindLabel}</Table.Td>
      <Table.Td>{address ? <Mono>{address}</Mono> : <NumberOrDash value={null} />}</Table.Td>
      <Table.Td>
        {broker ? (
          <TextLink to="/brokers/$broker" params={{ broker }}>
            {broker}
          </TextLink>
        ) : (
          'Not added'
        )}
      </Table.Td>
    </Table.Tr>
  );
}

export function InstallationInstances({ installation }: { installation: string }) {
  return (
    <Panel title="Instances">
      <QueryState query={useInstances()}>
        {(all) => {
          const members = all.filter((instance) => instance.installation === installation);
          if (members.length === 0) return <EmptyState title="No instances yet" />;
          return (
            <DataTable label="Instances" columns={['Name', 'Status', 'Kind', 'Service', 'Broker']} maxHeight={420}>
              {members
                .sort((a, b) => a.name.localeCompare(b.name))
                .map((instance) => (
                  <InstanceRow key={instance.id} instance={instance} />
                ))}
            </DataTable>
          );
        }}
      </QueryState>
    </Panel>
  );
}
