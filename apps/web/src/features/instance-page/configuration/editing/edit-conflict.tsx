import { mask } from '@exx/config';
import type { Configuration } from '@exx/contract';
import { Button, SimpleGrid, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { QueryState } from '../../../../shared/errors/query-state.tsx';
import { lineDiff } from './line-diff.ts';
import { ResultAlert } from './problem-list.tsx';
import { Diff } from './review-dialog.tsx';
import type { ConfigDraft, ConfigEditState } from './use-config-edit.ts';

const configurationText = ({ text, fields }: Pick<Configuration, 'text' | 'fields'>) =>
  text ??
  Object.entries(fields)
    .map(([name, value]) => `${name}=${value}`)
    .join('\n');

function draftText({ base, fields, text }: ConfigDraft): string {
  const shown = Object.entries(fields).map(([name, value]) => [
    name,
    value && /passw/i.test(name) ? mask : (value ?? ''),
  ]);
  return configurationText({ text, fields: { ...base.fields, ...Object.fromEntries(shown) } });
}

function Version({ label, from, to, unchanged }: Record<'label' | 'from' | 'to' | 'unchanged', string>) {
  return (
    <div>
      <Text size="xs" fw={600} mb={4}>
        {label}
      </Text>
      {from === to ? <Text size="sm">{unchanged}</Text> : <Diff label={label} lines={lineDiff(from, to)} />}
    </div>
  );
}

/**
 * Shows a save conflict: the other user's change and this user's, each as a diff against the version that both started
 * from.
 */
export function EditConflict({ edit, draft }: { edit: ConfigEditState; draft: ConfigDraft }) {
  const query = useQuery({
    queryKey: ['configuration-now', draft.base.type, draft.base.version],
    queryFn: edit.read,
    gcTime: 0,
  });
  const from = configurationText(draft.base);
  return (
    <Stack gap="xs">
      <ResultAlert ok={false}>
        The configuration has changed since you began. Nothing was saved, and your edits are still here.{' '}
        {draft.base.takes === 'text' && 'Your text lacks the other change: the review will show what it would undo.'}
      </ResultAlert>
      <QueryState query={query}>
        {(current) => (
          <>
            <SimpleGrid cols={{ base: 1, md: 2 }}>
              <Version
                label="Saved meanwhile"
                from={from}
                to={configurationText(current)}
                unchanged="Only a secret, or a part of the file that is not shown here."
              />
              <Version label="Your version" from={from} to={draftText(draft)} unchanged="As shown below." />
            </SimpleGrid>
            <Button size="xs" variant="default" w="fit-content" onClick={() => edit.rebase(current)}>
              Continue from the current version
            </Button>
          </>
        )}
      </QueryState>
    </Stack>
  );
}
