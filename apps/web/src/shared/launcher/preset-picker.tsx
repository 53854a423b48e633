import { type LauncherPresetId, launcherPresets } from '@exx/config';
import { type MantineSize, NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import { useState } from 'react';
import { monoInput } from '../../ui/mono.tsx';
import { joinCommand } from './command-line.ts';
import { binFolderOf, type LauncherDraft } from './launcher-draft.ts';

interface Props {
  instance: { name: string; kind: string; configFile: string | null };
  size?: MantineSize;
  onPick: (commands: Pick<LauncherDraft, 'start' | 'stop' | 'status'>) => void;
}

export function PresetPicker({ instance, size, onPick }: Props) {
  const [id, setId] = useState<LauncherPresetId | ''>('');
  const [subject, setSubject] = useState(instance.name);
  const subjectLabel = id && launcherPresets[id].subject;
  const options = Object.entries(launcherPresets)
    .filter(([, { suits }]) => suits?.(instance) ?? true)
    .map(([value, { label }]) => ({ value, label }));

  function pick(preset: typeof id, name: string) {
    setId(preset);
    setSubject(name);
    if (!preset) return;
    const { start, stop, status } = launcherPresets[preset].commands(
      name.trim(),
      binFolderOf(instance.configFile ?? ''),
    );
    onPick({ start: joinCommand(start), stop: joinCommand(stop), status: joinCommand(status) });
  }

  return (
    <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs">
      <NativeSelect
        size={size}
        label="Preset"
        data={[{ value: '', label: 'Choose a preset' }, ...options]}
        value={id}
        onChange={({ target }) => pick(target.value as typeof id, subject)}
      />
      {subjectLabel && (
        <TextInput
          size={size}
          label={subjectLabel}
          value={subject}
          onChange={({ target }) => pick(id, target.value)}
          {...monoInput}
        />
      )}
    </SimpleGrid>
  );
}
