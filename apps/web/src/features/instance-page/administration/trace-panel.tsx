import type { Instance, TraceState } from '@exx/contract';
import { Alert, Button, Code, Group, NativeSelect, Stack, Text } from '@mantine/core';
import { IconAlertCircle, IconAlertTriangle } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, queryClient } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { followJobs } from '../../../api/jobs.ts';
import { ConfirmDialog } from '../../../shared/dialogs/confirm-dialog.tsx';
import { FormError } from '../../../shared/errors/form-errors.tsx';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { GuardedFields } from '../../../shared/permissions/guarded.tsx';
import { TextLink } from '../../../ui/links.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { Countdown } from './countdown.tsx';
import { traceQuery } from './queries.ts';

const levelName = ({ levels }: TraceState, level: number) =>
  [level, levels.find((known) => known.level === level)?.label].filter((part) => part !== undefined).join(' - ');

function TraceStatus({ instance, state }: { instance: Instance; state: TraceState }) {
  const { temporary, configuredLevel, method } = state;
  if (configuredLevel === null) return null;
  const configured = levelName(state, configuredLevel);
  return (
    <Text role="status" aria-label="Trace status">
      {temporary ? (
        <>
          <b>Tracing at level {levelName(state, temporary.level)}</b>, set by {temporary.user}. It reverts to{' '}
          {configured} {method === 'restart' && 'with a restart '}
          <Countdown until={temporary.revertAt} />.{' '}
          <TextLink to="/instances/$installation/$id/logs" params={toInstanceRef(instance)}>
            Watch the log
          </TextLink>
        </>
      ) : (
        `No temporary trace. The configured level is ${configured}.`
      )}
    </Text>
  );
}

const DURATIONS = [
  { value: '60', label: '1 minute' },
  { value: '300', label: '5 minutes' },
  { value: '900', label: '15 minutes' },
  { value: '3600', label: '1 hour' },
  { value: '14400', label: '4 hours' },
  { value: '86400', label: '24 hours' },
];

type TraceAction = 'set' | 'end';

function TraceForm({ instance, state }: { instance: Instance; state: TraceState }) {
  const { method, temporary, configuredLevel } = state;
  const levels = state.levels.filter(({ level }) => level !== configuredLevel);
  const [chosen, setChosen] = useState(temporary?.level ?? (configuredLevel ?? 0) + 1);
  const level = (levels.find((known) => known.level === chosen) ?? levels[0])?.level ?? chosen;
  const [seconds, setSeconds] = useState('900');
  const [confirming, setConfirming] = useState<TraceAction | null>(null);
  const params = toInstanceRef(instance);
  const change = useMutation({
    mutationFn: ({ step, restart }: { step: TraceAction; restart: boolean }) =>
      step === 'set'
        ? api('PUT /instances/:installation/:id/trace', { params, body: { level, seconds: Number(seconds), restart } })
        : api('DELETE /instances/:installation/:id/trace', { params }),
    onSuccess({ job }) {
      if (job) followJobs([job]);
      setConfirming(null);
    },
    onSettled: () => queryClient.invalidateQueries(traceQuery(instance)),
  });
  const inTransition = instance.status === 'STARTING' || instance.status === 'STOPPING';

  function begin(step: TraceAction) {
    change.reset();
    if (method !== 'restart') change.mutate({ step, restart: false });
    // Extending a trace at the same level needs no further restart, so it needs no confirmation.
    else if (step === 'set' && level === temporary?.level) change.mutate({ step, restart: true });
    else setConfirming(step);
  }

  const button = (step: TraceAction) => ({
    disabled: inTransition,
    loading: change.isPending && change.variables.step === step,
    onClick: () => begin(step),
  });

  return (
    <Stack gap="sm">
      <TraceStatus instance={instance} state={state} />
      {temporary?.revertError && (
        <Alert color="red" p="sm" icon={<IconAlertCircle />} title="The trace is still on; the console keeps trying">
          {temporary.revertError}
        </Alert>
      )}
      {method === null ? (
        <Text c="dimmed">{state.obstacle}</Text>
      ) : (
        <>
          <Group align="flex-end" gap="sm">
            <NativeSelect
              label="Trace level"
              value={level}
              data={levels.map((known) => ({ value: String(known.level), label: levelName(state, known.level) }))}
              onChange={(event) => setChosen(Number(event.currentTarget.value))}
            />
            <NativeSelect
              label="Revert after"
              value={seconds}
              data={DURATIONS}
              onChange={(event) => setSeconds(event.currentTarget.value)}
            />
            <Button {...button('set')}>{temporary ? 'Update trace' : 'Start trace'}</Button>
            {temporary && (
              <Button variant="default" {...button('end')}>
                End trace
              </Button>
            )}
          </Group>
          <Text size="sm" c="dimmed">
            {method === 'command'
              ? 'Its trace command changes the level in place, without a restart.'
              : 'Without a trace command this takes two restarts: one now, and one to revert.'}{' '}
            The config file stays as it is.
          </Text>
          <Alert role="note" color="yellow" p="xs" icon={<IconAlertTriangle size={18} />}>
            Traces can hold payloads and personal data. Everyone who can read this instance's logs will see them.
          </Alert>
        </>
      )}
      {!confirming && change.error?.message !== temporary?.revertError && <FormError error={change.error} />}
      <ConfirmDialog
        opened={confirming !== null}
        danger
        title={`Restart ${instance.name} to ${confirming === 'end' ? 'end the trace' : 'trace it'}?`}
        confirmLabel={confirming === 'end' ? 'Restart and end trace' : 'Restart with trace'}
        loading={change.isPending}
        error={change.error}
        onConfirm={() => confirming && change.mutate({ step: confirming, restart: true })}
        onClose={() => setConfirming(null)}
      >
        {confirming === 'set' && (
          <Text>
            It restarts now with <Code>-trace {level}</Code>. After{' '}
            {DURATIONS.find(({ value }) => value === seconds)?.label}, <b>the console restarts it again by itself</b> to
            revert.
          </Text>
        )}
        <Text>
          Calls to <Code>{instance.address}</Code> may fail during a restart, unless another instance serves it. A
          restart also puts saved changes to its config file into effect.
        </Text>
      </ConfirmDialog>
    </Stack>
  );
}

export function TracePanel({ instance }: { instance: Instance }) {
  const query = useQuery(traceQuery(instance));
  return (
    <Panel title="Temporary trace">
      <QueryState query={query}>
        {(state) => (
          <GuardedFields route="PUT /instances/:installation/:id/trace" installation={instance.installation}>
            <TraceForm instance={instance} state={state} />
          </GuardedFields>
        )}
      </QueryState>
    </Panel>
  );
}
