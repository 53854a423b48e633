import type { User } from '@exx/contract';
import { Badge, Group, Paper, Table, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { type ComponentType, useState } from 'react';
import { useSession } from '../../api/session.ts';
import { formatTime } from '../../lib/format.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { DeniableButton, GuardedButton, GuardedView } from '../../shared/permissions/guarded.tsx';
import { GrantList } from '../../shared/users/grant-list.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { useUsers } from './queries.ts';
import {
  CreateDialog,
  DeleteDialog,
  type DialogProps,
  DisableDialog,
  PasswordDialog,
  RolesDialog,
  TokensDialog,
} from './user-dialogs.tsx';

type Dialog = ComponentType<DialogProps>;

function actionsOf({ issuer, disabled }: User, isSelf: boolean): [label: string, Dialog, denial: string | null][] {
  const ownAccount = isSelf ? 'Another administrator must do this' : null;
  const ownPassword = isSelf ? 'Change your own on the Account page' : null;
  return [
    ['Roles', RolesDialog, issuer && "They come from the user's groups at the provider"],
    ['Tokens', TokensDialog, null],
    ['Reset password', PasswordDialog, issuer ? 'The provider keeps the password' : ownPassword],
    [disabled ? 'Enable' : 'Disable', DisableDialog, ownAccount],
    ['Delete', DeleteDialog, ownAccount],
  ];
}

function UserRow({ user, onOpen }: { user: User; onOpen: (Dialog: Dialog) => void }) {
  const { name, grants, disabled, issuer, hasPassword, lastSignInAt } = user;
  const isSelf = useSession()?.user === name;
  return (
    <Table.Tr style={{ whiteSpace: 'nowrap' }}>
      <Table.Th scope="row">
        <Group gap={6} wrap="nowrap" w="max-content">
          {name} {isSelf && <Badge color="gray">You</Badge>} {disabled && <Badge color="yellow">Disabled</Badge>}
        </Group>
      </Table.Th>
      <Table.Td>
        <GrantList grants={grants} />
      </Table.Td>
      <Table.Td>
        {issuer ? 'Single sign-on' : hasPassword ? 'Password' : 'No password set'}
        {issuer && (
          <Text size="xs" c="dimmed">
            {issuer}
          </Text>
        )}
      </Table.Td>
      <Table.Td>{lastSignInAt ? formatTime(lastSignInAt) : 'Never'}</Table.Td>
      <Table.Td>
        <Group gap={6} justify="flex-end" miw={{ base: 'max-content', sm: 220 }}>
          {actionsOf(user, isSelf).map(([label, Dialog, denial], at) => (
            <DeniableButton
              key={at}
              denial={denial}
              size="xs"
              variant="default"
              aria-label={`${label}: ${name}`}
              onClick={() => onOpen(Dialog)}
            >
              {label}
            </DeniableButton>
          ))}
        </Group>
      </Table.Td>
    </Table.Tr>
  );
}

function Users() {
  const [opened, open] = useState<{ user: User; Dialog: Dialog }>();
  return (
    <Paper withBorder p="xs">
      <QueryState query={useUsers()}>
        {(users) => (
          <DataTable label="Users" columns={['Name', 'Roles', 'Signs in with', 'Last sign-in', 'Actions#']}>
            {users.map((user) => (
              <UserRow key={user.name} user={user} onOpen={(Dialog) => open({ user, Dialog })} />
            ))}
          </DataTable>
        )}
      </QueryState>
      {opened && <opened.Dialog user={opened.user} onClose={() => open(undefined)} />}
    </Paper>
  );
}

export function UsersPage() {
  const [adding, { open, close }] = useDisclosure();
  return (
    <>
      <PageHeader
        title="Users"
        description="Changes take effect at once, on open pages too."
        actions={
          <GuardedButton route="POST /users" onClick={open}>
            Add user
          </GuardedButton>
        }
      />
      <GuardedView route="GET /users">
        <Users />
      </GuardedView>
      {adding && <CreateDialog onClose={close} />}
    </>
  );
}
