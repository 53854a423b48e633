import { Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { useDisclosure, useInputState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { FormEvent } from 'react';
import { api } from '../../api/client.ts';
import { refreshInstallations } from '../../api/installations.ts';
import { FormError, fieldErrors } from '../../shared/errors/form-errors.tsx';
import { GuardedButton } from '../../shared/permissions/guarded.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { JoinCommand } from './join-command.tsx';

function HostForm() {
  const [name, setName] = useInputState('');
  const add = useMutation({
    mutationFn: () => api('POST /agents', { body: { name } }),
    onSuccess: refreshInstallations,
  });
  if (add.data) return <JoinCommand invitation={add.data} />;

  function submit(event: FormEvent) {
    event.preventDefault();
    add.mutate();
  }

  return (
    <Stack component="form" gap="sm" onSubmit={submit}>
      <Text size="sm">You get a command to run on that host. It starts an agent, which connects to this console.</Text>
      <TextInput
        label="Name"
        description="What the console calls it"
        required
        data-autofocus
        value={name}
        error={fieldErrors(add.error).name}
        onChange={setName}
      />
      <FormError error={add.error} fields={['name']} />
      <Group justify="flex-end">
        <Button type="submit" loading={add.isPending}>
          Get the command
        </Button>
      </Group>
    </Stack>
  );
}

export function AddHost() {
  const [opened, { open, close }] = useDisclosure();
  return (
    <>
      <GuardedButton route="POST /agents" variant="default" size="xs" onClick={open}>
        Add host
      </GuardedButton>
      <Dialog opened={opened} onClose={close} closeOnClickOutside={false} size="lg" title="Add a host">
        <HostForm />
      </Dialog>
    </>
  );
}
