import type { Broker, Installation } from '@exx/contract';
import { Stack, Text } from '@mantine/core';
import { AdoptionPanel } from '../../shared/adoption/adoption-panel.tsx';
import { BrokerServices } from '../../shared/brokers/broker-services.tsx';
import { Panel } from '../../ui/panel.tsx';
import { EmptyState } from '../../ui/states.tsx';

export function ServersStep({ brokers, installations }: { brokers: Broker[]; installations: Installation[] }) {
  return (
    <Stack>
      {brokers.length + installations.length === 0 && (
        <EmptyState title="There is nowhere to look yet">
          Add an installation to adopt the servers in its folder, or a broker to observe its services.
        </EmptyState>
      )}
      {installations.map(({ name }) => (
        <AdoptionPanel key={name} installation={name} />
      ))}
      {brokers.map(({ name }) => (
        <Panel key={name} title={`Services at ${name}`}>
          <Text size="sm" c="dimmed" mb="xs">
            Observe a service whose server runs elsewhere, such as on a mainframe, to see its status and workers.
          </Text>
          <BrokerServices broker={name} />
        </Panel>
      ))}
    </Stack>
  );
}
