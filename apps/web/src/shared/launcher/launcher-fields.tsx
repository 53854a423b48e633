import { Group, type MantineSize, NumberInput, Radio, Stack, Text, Textarea } from '@mantine/core';
import type { ComponentProps, KeyboardEvent, ReactNode } from 'react';
import { monoInput } from '../../ui/mono.tsx';
import { fieldErrors } from '../errors/form-errors.tsx';
import type { LauncherDraft } from './launcher-draft.ts';
import { PresetPicker } from './preset-picker.tsx';

const TYPES = {
  script: ['Start script', 'The console runs a script to start it, and signals its process to stop it.'],
  commands: ['Commands', 'The console runs your own commands, so that systemd or another supervisor stays in charge.'],
  none: ['None', 'The console watches it and edits its config file, but cannot start or stop it.'],
} as const;

const COMMANDS = [
  ['start', 'Start command', 'It must start the instance in the background and then exit.'],
  ['stop', 'Stop command', 'Optional. Without it, the console ends the process itself.'],
  ['status', 'Status command', 'Optional. Prints the process ID, or else exits with 0 while it runs.'],
] as const;

const SHOWN_FIELD = /^launcher\.(start|stop|status|timeoutSeconds)\b/;

/** The API's error field names for the inputs that this draft shows, including those for single arguments. */
export function launcherFieldNames({ type }: LauncherDraft, error: Error | null): string[] {
  if (type === 'script') return ['startScript'];
  return type === 'commands' ? Object.keys(fieldErrors(error)).filter((field) => SHOWN_FIELD.test(field)) : [];
}

/** Enter submits the form, because a command is one line. The input is a textarea only so that a long command wraps. */
function submitOnEnter(event: KeyboardEvent<HTMLTextAreaElement>) {
  if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}

interface Props {
  instance: ComponentProps<typeof PresetPicker>['instance'];
  draft: LauncherDraft;
  error: Error | null;
  size?: MantineSize;
  /** The input for the start script, shown with that launcher only. */
  children: ReactNode;
  onChange: (draft: LauncherDraft) => void;
}

export function LauncherFields({ instance, draft, error, size, children, onChange }: Props) {
  const edit = (changes: Partial<LauncherDraft>) => onChange({ ...draft, ...changes });
  const errorOf = (name: string) =>
    Object.entries(fieldErrors(error)).find(([field]) => SHOWN_FIELD.exec(field)?.[1] === name)?.[1];
  return (
    <Stack gap="xs">
      <Radio.Group
        size={size}
        label="Launcher"
        description={TYPES[draft.type][1]}
        inputWrapperOrder={['label', 'input', 'description']}
        value={draft.type}
        onChange={(type) => edit({ type: type as LauncherDraft['type'] })}
      >
        <Group gap="4px 20px" my={6}>
          {Object.entries(TYPES).map(([value, [label]]) => (
            <Radio key={value} size={size} value={value} label={label} />
          ))}
        </Group>
      </Radio.Group>
      {draft.type === 'script' && children}
      {draft.type === 'commands' && (
        <>
          <PresetPicker instance={instance} size={size} onPick={edit} />
          {COMMANDS.map(([name, label, help]) => (
            <Textarea
              key={name}
              autosize
              onKeyDown={submitOnEnter}
              size={size}
              label={label}
              description={help}
              autoComplete="off"
              autoCapitalize="off"
              value={draft[name]}
              error={errorOf(name)}
              onChange={({ target }) => edit({ [name]: target.value.replaceAll('\n', ' ') })}
              {...monoInput}
            />
          ))}
          <NumberInput
            size={size}
            label="Time limit (s)"
            description="For each command, from 1 to 600."
            styles={{ wrapper: { width: 120 } }}
            allowDecimal={false}
            allowNegative={false}
            hideControls
            value={draft.timeoutSeconds || ''}
            error={errorOf('timeoutSeconds')}
            onChange={(value) => edit({ timeoutSeconds: Number(value) })}
          />
          <Text size={size ?? 'sm'} c="dimmed">
            No shell reads the commands: quote an argument that has spaces. Viewers can see them, so they must hold no
            passwords.
          </Text>
        </>
      )}
    </Stack>
  );
}
