import type { Instance } from '@exx/contract';
import { Stack } from '@mantine/core';
import { AutoStartPanel } from './auto-start-panel.tsx';
import { DeletePanel } from './delete-panel.tsx';
import { LauncherPanel } from './launcher-panel.tsx';
import { MovePanel } from './move-panel.tsx';
import { SetupPanel } from './setup-panel.tsx';
import { TracePanel } from './trace-panel.tsx';

export function AdministrationTab({ instance }: { instance: Instance }) {
  return (
    <Stack gap="sm" maw={880}>
      <TracePanel instance={instance} />
      {instance.managed && <LauncherPanel instance={instance} />}
      {instance.managed && <AutoStartPanel key={`${instance.installation}/${instance.id}`} instance={instance} />}
      <SetupPanel instance={instance} />
      {!instance.managed && <MovePanel key={instance.id} instance={instance} />}
      <DeletePanel instance={instance} />
    </Stack>
  );
}
