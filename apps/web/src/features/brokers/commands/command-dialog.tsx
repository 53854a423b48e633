import type { BrokerCommand } from '@exx/contract';
import { Alert, Checkbox, NativeSelect, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../../api/client.ts';
import { ConfirmDialog } from '../../../shared/dialogs/confirm-dialog.tsx';
import { Mono, monoInput } from '../../../ui/mono.tsx';
import { ConfirmNameInput } from './confirm-name-input.tsx';
import { refreshAfterCommand } from './queries.ts';
import type { RecordFields } from './record-target.ts';

const EXCLUDE_ATTACH_SERVERS = 'EXCLUDE-ATTACH-SERVERS';
const DURATIONS = [1, 5, 10, 30, 60, 240].map((minutes) => ({ value: String(minutes * 60), label: `${minutes} min` }));

export interface SelectedCommand {
  command: BrokerCommand;
  /**
   * The target is captured when the command is chosen, so that a live table cannot change it while the dialog is open.
   */
  target?: { select: RecordFields; seen: RecordFields };
}

interface Props extends SelectedCommand {
  broker: string;
  onDone: (message: string) => void;
  onClose: () => void;
}

export function CommandDialog({ broker, command, target, onDone, onClose }: Props) {
  const params = { broker };
  const [option, setOption] = useState(command.options[0]?.value);
  const [seconds, setSeconds] = useState(600);
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [confirm, setConfirm] = useState('');
  const [settled] = useDebouncedValue(typed, 300);
  const given = Object.entries(settled)
    .map(([name, value]) => [name, value.trim()])
    .filter(([, value]) => value);
  const select: RecordFields = { ...Object.fromEntries(given), ...target?.select };
  const complete =
    !!target || !command.select.length || command.select.some((set) => set.every((name) => name in select));
  const body = { object: command.object, command: command.command, option, select, seconds, seen: target?.seen };

  const preview = useQuery({
    queryKey: ['command-preview', broker, body],
    queryFn: () => api('POST /brokers/:broker/command-previews', { params, body }),
    enabled: complete,
    gcTime: 0,
    // The preview is never refetched, because a new one could name another target than the one the user has read about.
    staleTime: Number.POSITIVE_INFINITY,
  });
  const run = useMutation({
    mutationFn: () =>
      api('POST /brokers/:broker/commands', { params, body: { ...body, seen: preview.data?.seen, confirm } }),
    onSuccess: ({ message }) => onDone(message),
    onSettled: () => refreshAfterCommand(broker),
  });
  const name = preview.data?.confirm;

  return (
    <ConfirmDialog
      opened
      title={`${command.label} at ${broker}`}
      confirmLabel={command.label}
      danger={command.danger}
      disabled={!preview.data || settled !== typed || (!!name && confirm !== name)}
      loading={run.isPending}
      error={run.error ?? preview.error}
      onConfirm={() => run.mutate()}
      onClose={onClose}
    >
      {target && (
        <Mono>
          {Object.entries(target.select)
            .map(([field, value]) => `${field}=${value}`)
            .join(' ')}
        </Mono>
      )}
      {command.inputs.map(({ name: field, label, hint }) =>
        field === EXCLUDE_ATTACH_SERVERS ? (
          <Checkbox
            key={field}
            label={label}
            checked={!!typed[field]}
            onChange={(event) => setTyped({ ...typed, [field]: event.target.checked ? '1' : '' })}
          />
        ) : (
          !target && (
            <TextInput
              key={field}
              {...monoInput}
              label={label}
              description={hint}
              value={typed[field] ?? ''}
              onChange={(event) => setTyped({ ...typed, [field]: event.target.value })}
            />
          )
        ),
      )}
      {option && (
        <NativeSelect
          label={command.command === 'TRACE-ON' ? 'Trace level' : 'How'}
          data={command.options}
          value={option}
          onChange={(event) => setOption(event.target.value)}
        />
      )}
      {command.command === 'TRACE-ON' && (
        <NativeSelect
          label="Revert after"
          data={DURATIONS}
          value={seconds}
          onChange={(event) => setSeconds(Number(event.target.value))}
        />
      )}
      <Alert role="status" color={command.danger ? 'yellow' : 'gray'} p="sm">
        {preview.data?.effect ?? command.effect}
        {preview.isFetching && (
          <Text c="dimmed" size="sm">
            Reading the broker…
          </Text>
        )}
      </Alert>
      {name && <ConfirmNameInput name={name} value={confirm} onChange={setConfirm} />}
    </ConfirmDialog>
  );
}
