import type { Instance } from '@exx/contract';
import { Button, Group, NativeSelect, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ChangeEvent, type FormEvent, useState } from 'react';
import { monoInput } from '../../ui/mono.tsx';
import { FormError, fieldErrors } from '../errors/form-errors.tsx';
import { toLauncherDraft } from '../launcher/launcher-draft.ts';
import { LauncherFields, launcherFieldNames } from '../launcher/launcher-fields.tsx';
import { adopt, kindOptions } from './draft.ts';

const EMPTY = { name: '', kind: '', configFile: '', startScript: '', traceCommand: '' };

export function PathsForm({
  installation,
  onAdopted,
}: {
  installation: string;
  onAdopted: (instance: Instance) => void;
}) {
  const [draft, setDraft] = useState(EMPTY);
  const [launcher, setLauncher] = useState(() => toLauncherDraft({ type: 'script' }));
  const adoption = useMutation({ mutationFn: () => adopt(installation, { ...draft, launcher }), onSuccess: onAdopted });
  const field = (name: keyof typeof EMPTY) => ({
    value: draft[name],
    error: fieldErrors(adoption.error)[name],
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLSelectElement>) =>
      setDraft({ ...draft, [name]: target.value }),
  });

  function submit(event: FormEvent) {
    event.preventDefault();
    adoption.mutate();
  }

  return (
    <form onSubmit={submit}>
      <Stack gap="sm">
        <TextInput label="Name" required data-autofocus {...field('name')} />
        <NativeSelect
          label="Kind"
          required
          data={[{ value: '', label: 'Choose a kind' }, ...kindOptions()]}
          {...field('kind')}
        />
        <TextInput
          label="Config file"
          description="Relative to the installation's folder, or a full path in an allowed folder"
          required
          {...monoInput}
          {...field('configFile')}
        />
        <LauncherFields instance={draft} draft={launcher} error={adoption.error} onChange={setLauncher}>
          {' '}
          <TextInput
            label="Start script"
            description="Without one, the console cannot start it"
            {...monoInput}
            {...field('startScript')}
          />
        </LauncherFields>
        <TextInput
          label="Trace command"
          description="Optional; run with the level as its argument, to change the trace level in place"
          {...monoInput}
          {...field('traceCommand')}
        />
        <FormError
          error={adoption.error}
          fields={[...Object.keys(EMPTY), ...launcherFieldNames(launcher, adoption.error)]}
        />
        <Group justify="flex-end" mt={4}>
          <Button type="submit" loading={adoption.isPending}>
            Adopt
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
