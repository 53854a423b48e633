import type { Grant, User } from '@exx/contract';
import { PasswordInput, type PasswordInputProps, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../api/client.ts';
import { FormDialog } from '../../shared/dialogs/form-dialog.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { TokenTable } from '../../shared/users/token-table.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { GrantsInput } from './grants-input.tsx';
import { refreshUsers } from './queries.ts';

export interface DialogProps {
  user: User;
  onClose: () => void;
}

const NewPassword = (props: PasswordInputProps) => (
  <PasswordInput
    description="At least 10 characters. The user can change it."
    autoComplete="new-password"
    required
    withAsterisk={false}
    {...props}
  />
);

export function CreateDialog({ onClose }: Pick<DialogProps, 'onClose'>) {
  const [name, setName] = useInputState('');
  const [password, setPassword] = useInputState('');
  const [grants, setGrants] = useState<Grant[]>([]);
  const save = () => api('POST /users', { body: { name, password, grants } }).then(refreshUsers);
  return (
    <FormDialog title="Add a user" action="Add" fields={['name', 'password']} save={save} onClose={onClose}>
      {(errors) => (
        <>
          <TextInput
            label="Name"
            data-autofocus
            autoComplete="off"
            value={name}
            error={errors.name}
            onChange={setName}
          />
          <NewPassword label="Password" value={password} error={errors.password} onChange={setPassword} />
          <GrantsInput grants={grants} onChange={setGrants} />
        </>
      )}
    </FormDialog>
  );
}

export function RolesDialog({ user, onClose }: DialogProps) {
  const [grants, setGrants] = useState(user.grants);
  const save = () => api('PATCH /users/:user', { params: { user: user.name }, body: { grants } }).then(refreshUsers);
  return (
    <FormDialog title={`Roles of ${user.name}`} action="Save" fields={[]} save={save} onClose={onClose}>
      {() => <GrantsInput grants={grants} onChange={setGrants} />}
    </FormDialog>
  );
}

export function PasswordDialog({ user: { name }, onClose }: DialogProps) {
  const [password, setPassword] = useInputState('');
  const save = () =>
    api('PUT /users/:user/password', { params: { user: name }, body: { password } }).then(refreshUsers);
  return (
    <FormDialog
      title={`Reset the password of ${name}`}
      action="Reset"
      fields={['password']}
      save={save}
      onClose={onClose}
    >
      {(errors) => (
        <>
          <Text size="sm">This signs {name} out everywhere.</Text>
          <NewPassword
            label="New password"
            data-autofocus
            value={password}
            error={errors.password}
            onChange={setPassword}
          />
        </>
      )}
    </FormDialog>
  );
}

export function DisableDialog({ user: { name, disabled }, onClose }: DialogProps) {
  const action = disabled ? 'Enable' : 'Disable';
  const save = () =>
    api('PATCH /users/:user', { params: { user: name }, body: { disabled: !disabled } }).then(refreshUsers);
  const effect = disabled
    ? `${name} can sign in again, with the same roles.`
    : `${name} is signed out at once and cannot sign in. Scripts that use this user's API tokens are refused.`;
  return (
    <FormDialog
      title={`${action} ${name}?`}
      action={action}
      danger={!disabled}
      fields={[]}
      save={save}
      onClose={onClose}
    >
      {() => <Text size="sm">{effect}</Text>}
    </FormDialog>
  );
}

export function DeleteDialog({ user: { name, issuer }, onClose }: DialogProps) {
  const save = () => api('DELETE /users/:user', { params: { user: name } }).then(refreshUsers);
  return (
    <FormDialog title={`Delete ${name}?`} action="Delete" danger fields={[]} save={save} onClose={onClose}>
      {() => (
        <Text size="sm">
          {name} is signed out at once, and loses all roles and API tokens. This cannot be undone.
          {issuer && ' The next single sign-on creates the user again: to keep someone out, disable the user.'}
        </Text>
      )}
    </FormDialog>
  );
}

export function TokensDialog({ user: { name: user }, onClose }: DialogProps) {
  const tokens = useQuery({
    queryKey: ['tokens', user],
    queryFn: () => api('GET /users/:user/tokens', { params: { user } }),
  });
  async function revoke(id: number) {
    await api('DELETE /users/:user/tokens/:token', { params: { user, token: String(id) } });
    await tokens.refetch();
  }
  return (
    <Dialog opened size="xl" title={`API tokens of ${user}`} onClose={onClose}>
      <QueryState query={tokens}>{({ items }) => <TokenTable tokens={items} onRevoke={revoke} />}</QueryState>
    </Dialog>
  );
}
