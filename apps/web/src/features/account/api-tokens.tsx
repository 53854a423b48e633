import { Alert, Button, Code, CopyButton, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../api/client.ts';
import { pluralize } from '../../lib/format.ts';
import { FormError, fieldErrors } from '../../shared/errors/form-errors.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { TokenTable } from '../../shared/users/token-table.tsx';
import { Panel } from '../../ui/panel.tsx';

function NewToken({ name, token }: { name: string; token: string }) {
  return (
    <Alert title={`Copy the token ${name} now: it is shown only this once`}>
      <Group gap="xs">
        <Code style={{ overflowWrap: 'anywhere', userSelect: 'all' }}>{token}</Code>
        {/* Browsers offer no clipboard to a page that came over plain HTTP from another host. */}
        {isSecureContext && (
          <CopyButton value={token}>
            {({ copied, copy }) => (
              <Button size="compact-sm" variant="default" onClick={copy}>
                {copied ? 'Copied' : 'Copy'}
              </Button>
            )}
          </CopyButton>
        )}
      </Group>
    </Alert>
  );
}

const LIFETIMES = [
  ...[1, 7, 30, 90, 365].map((days) => ({ value: String(days), label: `Expires in ${pluralize(days, 'day')}` })),
  { value: '', label: 'Never expires' },
];

/** The tokens of a single sign-on user last at most 30 days. */
export function ApiTokens({ singleSignOn }: { singleSignOn: boolean }) {
  const tokens = useQuery({ queryKey: ['tokens'], queryFn: () => api('GET /tokens') });
  const [name, setName] = useState('');
  const lifetimes = singleSignOn ? LIFETIMES.slice(0, 3) : LIFETIMES;
  const [days, setDays] = useState(singleSignOn ? '30' : '90');
  const create = useMutation({
    mutationFn: () => api('POST /tokens', { body: { name, expiresInDays: Number(days) || null } }),
    gcTime: 0,
    onSuccess() {
      setName('');
      return tokens.refetch();
    },
  });
  async function revoke(id: number) {
    await api('DELETE /tokens/:token', { params: { token: String(id) } });
    if (create.data?.id === id) create.reset();
    await tokens.refetch();
  }

  return (
    <Panel title="API tokens">
      <Stack gap="sm">
        <Text size="sm" c="dimmed">
          A token lets a script act as you. Send it as <Code>Authorization: Bearer</Code>.
        </Text>
        <form
          onSubmit={(event) => {
            event.preventDefault();
            create.mutate();
          }}
        >
          <Group gap="xs" align="flex-start">
            <TextInput
              aria-label="Token name"
              placeholder="Name, such as monitoring"
              w={260}
              value={name}
              error={fieldErrors(create.error).name}
              onChange={(event) => setName(event.currentTarget.value)}
              required
            />
            <NativeSelect
              aria-label="Token lifetime"
              data={lifetimes}
              value={days}
              onChange={({ target }) => setDays(target.value)}
            />
            <Button type="submit" variant="default" flex="none" loading={create.isPending}>
              Create token
            </Button>
          </Group>
        </form>
        <FormError error={create.error} fields={['name']} />
        {create.data && <NewToken {...create.data} />}
        <QueryState query={tokens}>{({ items }) => <TokenTable tokens={items} onRevoke={revoke} />}</QueryState>
      </Stack>
    </Panel>
  );
}
