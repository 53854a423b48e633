import type { Installation } from '@exx/contract';
import { Button, Group, NativeSelect, Stack, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { FormEvent } from 'react';
import { api } from '../../api/client.ts';
import { refreshInstallations, useAgents, useInstallations } from '../../api/installations.ts';
import { monoInput } from '../../ui/mono.tsx';
import { FormError, fieldErrors } from '../errors/form-errors.tsx';
import { FoldersInput, folderFields, parsePaths } from './paths-input.tsx';

export function InstallationForm({ onSaved }: { onSaved: (installation: Installation) => void }) {
  const hasLocal = useInstallations().data?.some(({ name }) => name === 'local');
  const [name, setName] = useInputState(hasLocal ? '' : 'local');
  const agents = useAgents().data ?? [];
  const [host, setHost] = useInputState('local');
  const exposed = agents.find((agent) => agent.name === host)?.folders.join(', ');
  const [root, setRoot] = useInputState('');
  const [folders, setFolders] = useInputState('');
  const save = useMutation({
    mutationFn: () => api('POST /installations', { body: { name, host, root, allowedFolders: parsePaths(folders) } }),
    async onSuccess(installation) {
      await refreshInstallations();
      onSaved(installation);
    },
  });
  const errors = fieldErrors(save.error);

  function submit(event: FormEvent) {
    event.preventDefault();
    save.mutate();
  }

  return (
    <form onSubmit={submit}>
      <Stack gap="sm">
        <TextInput label="Name" required data-autofocus value={name} error={errors.name} onChange={setName} />
        {agents.length > 0 && (
          <NativeSelect
            label="Host"
            data={[{ value: 'local', label: "The console's host" }, ...agents.map((agent) => agent.name)]}
            value={host}
            error={errors.host}
            onChange={setHost}
          />
        )}
        <TextInput
          label="Folder"
          description={
            exposed
              ? `Its full path on ${host}, within ${exposed}`
              : 'Its full path on its host, such as /opt/softwareag/EntireX'
          }
          required
          value={root}
          error={errors.root}
          onChange={setRoot}
          {...monoInput}
        />
        <FoldersInput value={folders} error={save.error} onChange={setFolders} />
        <FormError error={save.error} fields={['name', 'host', 'root', ...folderFields(save.error)]} />
        <Group justify="flex-end" mt={4}>
          <Button type="submit" loading={save.isPending}>
            Add installation
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
