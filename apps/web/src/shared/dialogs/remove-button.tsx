import { Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { RequiredAccess } from '../permissions/guarded.tsx';
import { GuardedButton } from '../permissions/guarded.tsx';
import { ConfirmDialog } from './confirm-dialog.tsx';

interface Props extends RequiredAccess {
  name: string;
  /** The confirmation text, which should say whom the removal affects. */
  children: ReactNode;
  blocked?: boolean;
  remove: () => Promise<unknown>;
}

export function RemoveButton({ name, children, blocked, remove, route, installation }: Props) {
  const removal = useMutation({ mutationFn: remove });
  const [opened, { open, close }] = useDisclosure(false, { onOpen: removal.reset });
  return (
    <>
      <GuardedButton route={route} installation={installation} variant="default" c="red" onClick={open}>
        Remove
      </GuardedButton>
      <ConfirmDialog
        opened={opened}
        title={`Remove ${name} from the console?`}
        confirmLabel="Remove"
        danger
        disabled={blocked}
        loading={removal.isPending}
        error={removal.error}
        onConfirm={() => removal.mutate()}
        onClose={close}
      >
        <Text size="sm">{children}</Text>
      </ConfirmDialog>
    </>
  );
}
