import type { Broker } from '@exx/contract';
import { Group, Paper, Table } from '@mantine/core';
import { useNavigate } from '@tanstack/react-router';
import { useBrokers, useInstances } from '../../api/estate.ts';
import { BrokerDialog } from '../../shared/brokers/broker-dialog.tsx';
import { BrokerState } from '../../shared/brokers/broker-state.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { TextLink } from '../../ui/links.tsx';
import { Mono } from '../../ui/mono.tsx';
import { NumberOrDash } from '../../ui/number-or-dash.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { LicenseExpiry } from './license/license-expiry.tsx';

function BrokerTable({ brokers }: { brokers: Broker[] }) {
  const instances = useInstances().data;
  if (brokers.length === 0) {
    return (
      <EmptyState title="No brokers yet">Add one to see its services and the workers of your instances.</EmptyState>
    );
  }
  return (
    <DataTable label="Brokers" columns={['Name', 'State', 'Broker ID', 'Version', 'License expiry', 'Instances#']}>
      {brokers.map((broker) => (
        <Table.Tr key={broker.name} style={{ whiteSpace: 'nowrap' }}>
          <Table.Td fw={600}>
            <TextLink to="/brokers/$broker" params={{ broker: broker.name }}>
              {broker.name}
            </TextLink>
          </Table.Td>
          <Table.Td>
            <Group gap={6} wrap="nowrap">
              <BrokerState broker={broker} />
            </Group>
          </Table.Td>
          <Table.Td>
            <Mono>{broker.brokerId}</Mono>
          </Table.Td>
          <Table.Td>{broker.version ?? <NumberOrDash value={null} />}</Table.Td>
          <Table.Td>
            <LicenseExpiry expiry={broker.licenseExpiry} />
          </Table.Td>
          <Table.Td ta="right">
            <NumberOrDash value={instances?.filter((instance) => instance.broker === broker.name).length ?? null} />
          </Table.Td>
        </Table.Tr>
      ))}
    </DataTable>
  );
}

export function BrokersPage() {
  const navigate = useNavigate();
  const open = ({ name }: Broker) => void navigate({ to: '/brokers/$broker', params: { broker: name } });
  return (
    <>
      <PageHeader title="Brokers" actions={<BrokerDialog onSaved={open}>Add broker</BrokerDialog>} />
      <Paper withBorder p="xs">
        <QueryState query={useBrokers()}>{(brokers) => <BrokerTable brokers={brokers} />}</QueryState>
      </Paper>
    </>
  );
}
