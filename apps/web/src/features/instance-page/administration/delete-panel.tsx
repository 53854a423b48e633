import type { Instance } from '@exx/contract';
import { Checkbox, Code, Stack, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { useState } from 'react';
import { api } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { ConfirmDialog } from '../../../shared/dialogs/confirm-dialog.tsx';
import { isRunning } from '../../../shared/instances/lifecycle.ts';
import { GuardedButton } from '../../../shared/permissions/guarded.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { setupQuery } from './queries.ts';

export function DeletePanel({ instance }: { instance: Instance }) {
  const { name, installation, managed, launcher } = instance;
  const configFile = useQuery(setupQuery(instance)).data?.configFile;
  const [confirming, setConfirming] = useState(false);
  const [withFile, setWithFile] = useState(false);
  const navigate = useNavigate();
  const remove = useMutation({
    mutationFn: () =>
      api('DELETE /instances/:installation/:id', {
        params: toInstanceRef(instance),
        query: { files: withFile ? 'delete' : 'keep' },
      }),
    onSuccess: () => navigate({ to: '/instances' }),
  });
  const running = isRunning(instance);
  // With the other launchers something else is in charge of the process, so the console may simply let go of it.
  const mustStop = running && launcher === 'script';
  const kept = running ? 'It keeps running, and its files stay on the host.' : 'Its scripts and logs stay on the host.';
  const effect = managed ? kept : 'The server itself and its clients are not affected.';
  const aboutFile = withFile
    ? `It can be restored on the page of the installation ${installation}, under Deleted config files.`
    : 'If the file stays, it can be adopted again.';

  function openConfirmation() {
    remove.reset();
    setWithFile(false);
    setConfirming(true);
  }

  return (
    <Panel title="Delete">
      <Stack align="flex-start" gap="sm">
        <Text>
          {mustStop ? `${name} is running. Stop it to delete it.` : `Removes ${name} from the console. ${effect}`}
        </Text>
        <GuardedButton
          route="DELETE /instances/:installation/:id"
          installation={installation}
          color="red"
          variant="outline"
          disabled={mustStop}
          onClick={openConfirmation}
        >
          Delete instance
        </GuardedButton>
      </Stack>
      <ConfirmDialog
        opened={confirming}
        danger
        title={`Delete ${name}?`}
        confirmLabel={withFile ? 'Delete with its config file' : 'Delete'}
        loading={remove.isPending}
        error={remove.error}
        onConfirm={() => remove.mutate()}
        onClose={() => setConfirming(false)}
      >
        <Text>
          {name} in {installation} is removed from the console for all its users. {effect}
        </Text>
        {configFile && (
          <>
            <Checkbox
              label="Delete its config file too"
              description={running ? 'Not while it runs.' : aboutFile}
              disabled={running && !withFile}
              checked={withFile}
              onChange={(event) => setWithFile(event.currentTarget.checked)}
            />
            <Code style={{ overflowWrap: 'anywhere' }}>{configFile}</Code>
          </>
        )}
      </ConfirmDialog>
    </Panel>
  );
}
