import type { Session } from '@exx/contract';
import { Button, Group, PasswordInput, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ChangeEvent, type FormEvent, useState } from 'react';
import { api, queryClient } from '../../api/client.ts';
import { sessionQuery } from '../../api/session.ts';
import { FormError, fieldErrors } from '../../shared/errors/form-errors.tsx';
import { Panel } from '../../ui/panel.tsx';

const EMPTY = { current: '', password: '', repeated: '' };

export function PasswordForm({ session }: { session: Session }) {
  const [values, setValues] = useState(EMPTY);
  const [mismatch, setMismatch] = useState(false);
  const save = useMutation({
    mutationFn: () =>
      api('PUT /session/password', {
        body: { password: values.password, current: session.hasPassword ? values.current : undefined },
      }),
    onSuccess() {
      setValues(EMPTY);
      queryClient.setQueryData(sessionQuery.queryKey, { ...session, hasPassword: true });
    },
  });
  const errors = { ...fieldErrors(save.error), repeated: mismatch ? 'The two passwords differ.' : undefined };
  const field = (name: keyof typeof EMPTY) => ({
    value: values[name],
    error: (errors as Record<string, string | undefined>)[name],
    onChange: (event: ChangeEvent<HTMLInputElement>) => setValues({ ...values, [name]: event.currentTarget.value }),
    autoComplete: name === 'current' ? 'current-password' : 'new-password',
    required: true,
    withAsterisk: false,
  });

  function submit(event: FormEvent) {
    event.preventDefault();
    const differ = values.password !== values.repeated;
    setMismatch(differ);
    if (differ) save.reset();
    else save.mutate();
  }

  return (
    <Panel title="Password">
      <form onSubmit={submit}>
        {/* Password managers file the password under this name. */}
        <input hidden readOnly autoComplete="username" value={session.user} />
        <Stack gap="sm" maw={360}>
          {session.hasPassword && <PasswordInput label="Current password" {...field('current')} />}
          <PasswordInput
            label="New password"
            description="At least 10 characters. Saving ends your other sessions."
            {...field('password')}
          />
          <PasswordInput label="Repeat it" {...field('repeated')} />
          <FormError error={save.error} fields={session.hasPassword ? ['current', 'password'] : ['password']} />
          <Group gap="sm">
            <Button type="submit" loading={save.isPending}>
              {session.hasPassword ? 'Change password' : 'Set password'}
            </Button>
            <Text role="status" size="sm" c="green">
              {save.isSuccess && 'Password saved.'}
            </Text>
          </Group>
        </Stack>
      </form>
    </Panel>
  );
}
