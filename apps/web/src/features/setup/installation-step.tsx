import type { Installation } from '@exx/contract';
import { Stack, Text } from '@mantine/core';
import { InstallationForm } from '../../shared/installations/installation-form.tsx';
import { FactList } from '../../ui/facts.tsx';
import { Mono } from '../../ui/mono.tsx';
import { Panel } from '../../ui/panel.tsx';

export function InstallationStep({ installations, onAdded }: { installations: Installation[]; onAdded: () => void }) {
  return (
    <Stack>
      {installations.length > 0 && (
        <Panel title="Installations">
          <FactList
            facts={Object.fromEntries(installations.map(({ name, root }) => [name, <Mono key={name}>{root}</Mono>]))}
          />
        </Panel>
      )}
      <Panel title={installations.length > 0 ? 'Add another installation' : 'Add an installation'}>
        <Text size="sm" c="dimmed" mb="sm">
          A folder that holds your RPC servers' config files and start scripts. If they all run on other hosts, skip
          this step and observe them through the broker.
        </Text>
        <InstallationForm onSaved={onAdded} />
      </Panel>
    </Stack>
  );
}
