import type { Agent } from '@exx/contract';
import { Group, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { refreshInstallations } from '../../api/installations.ts';
import { pluralize } from '../../lib/format.ts';
import { ConfirmDialog } from '../../shared/dialogs/confirm-dialog.tsx';
import { ErrorState } from '../../shared/errors/query-state.tsx';
import { GuardedButton } from '../../shared/permissions/guarded.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { JoinCommand } from './join-command.tsx';

export function HostActions({ agent: { name, state }, instances }: { agent: Agent; instances: number }) {
  const params = { agent: name };
  const joined = state === 'connected' || state === 'unreachable';
  const [verb, route] = joined
    ? (['Revoke', 'POST /agents/:agent/revocation'] as const)
    : (['Remove', 'DELETE /agents/:agent'] as const);
  const invite = useMutation({
    mutationFn: () => api('POST /agents/:agent/invitations', { params, body: {} }),
    onSuccess: refreshInstallations,
  });
  const end = useMutation({
    mutationFn: async () => void (await api(route, { params })),
    onSuccess: refreshInstallations,
  });
  const [ending, { open, close }] = useDisclosure(false, { onOpen: end.reset });
  return (
    <Group gap="xs" wrap="nowrap">
      <GuardedButton
        route="POST /agents/:agent/invitations"
        variant="default"
        size="compact-xs"
        loading={invite.isPending}
        onClick={() => invite.mutate()}
      >
        New token
      </GuardedButton>
      <GuardedButton route={route} variant="default" size="compact-xs" onClick={open}>
        {verb}
      </GuardedButton>
      <Dialog
        opened={invite.isSuccess || invite.isError}
        onClose={invite.reset}
        closeOnClickOutside={false}
        size="lg"
        title={`Join ${name}`}
      >
        {invite.data && <JoinCommand invitation={invite.data} />}
        {invite.error && <ErrorState title="No token was made" error={invite.error} />}
      </Dialog>
      <ConfirmDialog
        opened={ending}
        title={`${verb} ${name}?`}
        confirmLabel={verb}
        danger
        loading={end.isPending}
        error={end.error}
        onConfirm={() => end.mutate(undefined, { onSuccess: close })}
        onClose={close}
      >
        <Text size="sm">
          {joined
            ? `Its agent is cut off until it joins with a new token. The console loses sight of ${pluralize(instances, 'instance')} and of the brokers it reaches from there; nothing is stopped.`
            : 'Nothing is changed on the host.'}
        </Text>
      </ConfirmDialog>
    </Group>
  );
}
