import type { AutoStartState, Instance } from '@exx/contract';
import { Button, Checkbox, Group, NumberInput, Stack, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, queryClient } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { FormError } from '../../../shared/errors/form-errors.tsx';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { GuardedFields } from '../../../shared/permissions/guarded.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { Countdown } from './countdown.tsx';
import { autoStartQuery } from './queries.ts';

const SWITCHES = [
  ['withConsole', 'Start with the console', 'Brokers go before their servers. One that runs is left alone.'],
  ['afterCrash', 'Restart after a crash', 'The delay doubles with each attempt. After the last one it stays FAILED.'],
] as const;

const LIMITS = [
  ['maxAttempts', 'Attempts', 20],
  ['delaySeconds', 'First delay (s)', 3600],
  ['stableSeconds', 'Reset count after (s)', 86_400],
] as const;

function AutoStartStatus({ state: { settings, attempts, nextAttemptAt, obstacle } }: { state: AutoStartState }) {
  if (obstacle) return <b>{obstacle}</b>;
  if (nextAttemptAt) {
    return (
      <b>
        Attempt {attempts + 1} of {settings.maxAttempts} follows <Countdown until={nextAttemptAt} />.
      </b>
    );
  }
  if (attempts > 0) return `${attempts} of ${settings.maxAttempts} attempts used.`;
  return settings.withConsole || settings.afterCrash ? 'On. No start is due.' : 'Off. It starts only when asked.';
}

function AutoStartForm({ instance, state }: { instance: Instance; state: AutoStartState }) {
  const [edits, setEdits] = useState<Partial<AutoStartState['settings']>>({});
  const body = { ...state.settings, ...edits };
  const save = useMutation({
    mutationFn: () => api('PUT /instances/:installation/:id/auto-start', { params: toInstanceRef(instance), body }),
    onSuccess(saved) {
      queryClient.setQueryData(autoStartQuery(instance).queryKey, saved);
      setEdits({});
    },
  });
  return (
    <Stack gap="sm">
      <Text role="status" aria-label="Automatic start status">
        <AutoStartStatus state={state} />
      </Text>
      {SWITCHES.map(([key, label, description]) => (
        <Checkbox
          key={key}
          label={label}
          description={description}
          checked={body[key]}
          onChange={(event) => setEdits({ ...edits, [key]: event.currentTarget.checked })}
        />
      ))}
      <Group align="flex-end" gap="sm">
        {LIMITS.map(([key, label, max]) => (
          <NumberInput
            key={key}
            label={label}
            w={160}
            min={1}
            max={max}
            allowDecimal={false}
            hideControls
            disabled={!body.afterCrash}
            value={body[key] || ''}
            onChange={(value) => setEdits({ ...edits, [key]: Number(value) })}
          />
        ))}
        <Button disabled={Object.keys(edits).length === 0} loading={save.isPending} onClick={() => save.mutate()}>
          Apply
        </Button>
      </Group>
      <FormError error={save.error} />
      <Text size="sm" c="dimmed">
        Never after a stop that someone asked for, in a maintenance window, or when the log shows refused credentials.
      </Text>
    </Stack>
  );
}

export function AutoStartPanel({ instance }: { instance: Instance }) {
  const query = useQuery(autoStartQuery(instance));
  return (
    <Panel title="Automatic start">
      <QueryState query={query}>
        {(state) => (
          <GuardedFields route="PUT /instances/:installation/:id/auto-start" installation={instance.installation}>
            <AutoStartForm instance={instance} state={state} />
          </GuardedFields>
        )}
      </QueryState>
    </Panel>
  );
}
