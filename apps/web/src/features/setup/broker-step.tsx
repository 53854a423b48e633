import type { Broker } from '@exx/contract';
import { Group, Stack, Text } from '@mantine/core';
import { BrokerDialog } from '../../shared/brokers/broker-dialog.tsx';
import { BrokerForm } from '../../shared/brokers/broker-form.tsx';
import { BrokerState } from '../../shared/brokers/broker-state.tsx';
import { Mono } from '../../ui/mono.tsx';
import { Panel } from '../../ui/panel.tsx';

export function BrokerStep({ brokers, onAdded }: { brokers: Broker[]; onAdded: () => void }) {
  return (
    <Stack>
      {brokers.length > 0 && (
        <Panel title="Brokers">
          <Stack gap="xs">
            {brokers.map((broker) => (
              <Group key={broker.name} gap="xs" fz="sm">
                <b>{broker.name}</b>
                <Mono>{broker.brokerId}</Mono>
                <BrokerState broker={broker} />
                <BrokerDialog broker={broker} size="compact-xs" variant="default" ml="auto">
                  Edit
                </BrokerDialog>
              </Group>
            ))}
          </Stack>
        </Panel>
      )}
      <Panel title={brokers.length > 0 ? 'Add another broker' : 'Add a broker'}>
        <Text size="sm" c="dimmed" mb="sm">
          The console reads services and workers from the broker. The test logs on once and changes nothing.
        </Text>
        <BrokerForm onSaved={onAdded} />
      </Panel>
    </Stack>
  );
}
