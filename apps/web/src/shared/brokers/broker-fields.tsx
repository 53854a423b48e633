import type { Broker } from '@exx/contract';
import { Checkbox, NativeSelect, NumberInput, PasswordInput, SimpleGrid, Stack, TextInput } from '@mantine/core';
import type { ChangeEvent } from 'react';
import { useBrokers } from '../../api/estate.ts';
import { useAgents } from '../../api/installations.ts';
import { monoInput } from '../../ui/mono.tsx';
import type { BrokerDraft } from './broker-draft.ts';

interface Props {
  stored?: Broker;
  draft: BrokerDraft;
  errors: Record<string, string | undefined>;
  onChange: (changes: Partial<BrokerDraft>) => void;
}

const TRANSPORTS = [
  { value: 'stub', label: 'EntireX stub library' },
  { value: 'sandbox', label: 'Sandbox' },
];

export function BrokerFields({ stored, draft, errors, onChange }: Props) {
  const agents = useAgents().data ?? [];
  // Only the demo, or a console that was given a sandbox broker through the API, has a use for the choice.
  const offersSandbox = useBrokers().data?.some(({ transport }) => transport === 'sandbox');
  const field = (name: keyof BrokerDraft) => ({
    value: draft[name] ?? '',
    error: errors[name],
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLSelectElement>) => onChange({ [name]: target.value }),
  });
  const secret = (name: 'password' | 'sslParameters', label: string, description: string, isStored?: boolean) => (
    <Stack gap={6}>
      <PasswordInput
        label={label}
        description={isStored ? 'Stored. Leave this empty to keep it.' : description}
        autoComplete="new-password"
        disabled={draft[name] === null}
        {...field(name)}
      />
      {isStored && (
        <Checkbox
          size="xs"
          label={`Remove the stored ${name === 'password' ? 'password' : label}`}
          checked={draft[name] === null}
          onChange={({ target }) => onChange({ [name]: target.checked ? null : '' })}
        />
      )}
    </Stack>
  );
  const interval = (name: 'pollWatchedMs' | 'pollIdleMs') => ({
    value: draft[name],
    error: errors[name] && 'Enter 0.25 to 3600 seconds.',
    onChange: (value: number | string) => onChange({ [name]: value }),
    allowNegative: false,
    hideControls: true,
    required: true,
    withAsterisk: false,
  });
  return (
    <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="sm">
      <TextInput
        label="Name"
        description="What the console calls it, such as ETB001"
        required
        disabled={Boolean(stored)}
        data-autofocus={!stored || undefined}
        {...field('name')}
      />
      <TextInput
        label="Broker ID"
        description="host:1971, ssl://host:1958 or ETB001::NET"
        required
        {...monoInput}
        {...field('brokerId')}
      />
      {offersSandbox && (
        <NativeSelect
          label="Transport"
          description="A real broker needs the stub"
          data={TRANSPORTS}
          {...field('transport')}
        />
      )}
      <TextInput
        label="Library path"
        style={offersSandbox ? undefined : { gridColumn: '1 / -1' }}
        description={draft.agent ? "Empty: the agent's own" : 'Empty: the search path, then $EXXDIR/lib'}
        disabled={draft.transport !== 'stub'}
        {...monoInput}
        {...field('stubLibrary')}
      />
      {agents.length > 0 && (
        <NativeSelect
          label="Stub runs on"
          description="The broker ID and the paths are as seen from there"
          style={{ gridColumn: '1 / -1' }}
          disabled={draft.transport !== 'stub'}
          data={[{ value: '', label: "The console's host" }, ...agents.map(({ name }) => name)]}
          {...field('agent')}
        />
      )}
      <TextInput
        label="User"
        description="The console logs on as this user"
        required
        autoComplete="off"
        {...field('user')}
      />
      {secret('password', 'Password', 'Only for a broker with security', stored?.hasPassword)}
      <NumberInput
        label="Poll while watched (seconds)"
        description="While someone has the console open"
        {...interval('pollWatchedMs')}
      />
      <NumberInput
        label="Poll otherwise (seconds)"
        description="Each poll costs the broker CPU"
        {...interval('pollIdleMs')}
      />
      <div style={{ gridColumn: '1 / -1' }}>
        {secret(
          'sslParameters',
          'SSL parameters',
          'Only for SSL, such as VERIFY_SERVER=Y&TRUST_STORE=/path/ca.pem',
          stored?.hasSslParameters,
        )}
      </div>
    </SimpleGrid>
  );
}
