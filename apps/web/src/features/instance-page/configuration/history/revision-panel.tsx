import type { Instance, InstanceRef, Revision } from '@exx/contract';
import { Group, NativeSelect, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../../../api/client.ts';
import { toInstanceRef } from '../../../../api/instance-changes.ts';
import { pluralize } from '../../../../lib/format.ts';
import { QueryState } from '../../../../shared/errors/query-state.tsx';
import { GuardedButton } from '../../../../shared/permissions/guarded.tsx';
import { Panel } from '../../../../ui/panel.tsx';
import { useUrlState } from '../../../../ui/url-state.ts';
import { Diff } from '../editing/review-dialog.tsx';
import { useRestore } from './use-restore.tsx';

const WHOLE = 'none';
const MAX_LINES = 5000;

/** Fetches the diff against another revision, or the whole text if there is none to compare with. */
async function fetchRevisionLines(params: InstanceRef & { revision: string }, from: string | undefined) {
  if (from !== WHOLE) {
    const query = { from: Number(from) || undefined };
    const changes = await api('GET /instances/:installation/:id/revisions/:revision/diff', { params, query });
    if (changes.from !== null) return changes;
  }
  const { text } = await api('GET /instances/:installation/:id/revisions/:revision', { params });
  const lines = text.replace(/\n$/, '').split('\n');
  const diff = lines
    .slice(0, MAX_LINES)
    .map((line, at) => ({ change: 'kept' as const, line: at + 1, text: line, secretChanged: false }));
  return { from: WHOLE, identical: false, diff, omittedDiffLines: lines.length - diff.length };
}

interface Props {
  instance: Instance;
  number: number;
  revisions: Revision[];
  isCurrent: boolean;
}

export function RevisionPanel({ instance, number, revisions, isCurrent }: Props) {
  const [{ from }, update] = useUrlState();
  const params = { ...toInstanceRef(instance), revision: String(number) };
  const query = useQuery({
    queryKey: ['revision', params, from],
    queryFn: () => fetchRevisionLines(params, from),
    gcTime: 0,
  });
  const restore = useRestore(instance);
  const isKpiRevision = revisions.find((revision) => revision.number === number)?.file === null;
  const shown = String(query.data?.from ?? from ?? WHOLE);
  const others = revisions.filter((other) => other.number !== number && (other.file === null) === isKpiRevision);
  const choices = [...new Set([WHOLE, ...others.map((other) => String(other.number)), shown])];
  const actions = (
    <Group gap="xs">
      <NativeSelect
        aria-label="Compare with"
        size="xs"
        data={choices.map((value) => ({
          value,
          label: value === WHOLE ? 'Whole text' : `Changes from revision ${value}`,
        }))}
        value={shown}
        onChange={({ target }) => update({ revision: String(number), from: target.value })}
      />
      {!isCurrent && (
        <GuardedButton
          route="POST /instances/:installation/:id/revisions/:revision/restores"
          installation={instance.installation}
          size="xs"
          loading={restore.testing}
          onClick={() => restore.review(number)}
        >
          Restore
        </GuardedButton>
      )}
    </Group>
  );
  return (
    <Panel title={`Revision ${number}`} actions={actions}>
      <Stack gap="xs">
        {restore.feedback}
        <QueryState query={query}>
          {({ diff, identical, omittedDiffLines }) => (
            <>
              {diff.length > 0 ? (
                <Diff lines={diff} label={`Revision ${number} text`} />
              ) : (
                <Text size="sm">
                  {identical
                    ? 'The two are identical.'
                    : 'The text is the same. Encoding, line ends or sequence numbers differ.'}
                </Text>
              )}
              {omittedDiffLines > 0 && (
                <Text size="sm">{pluralize(omittedDiffLines, 'more line')} cannot be shown.</Text>
              )}
            </>
          )}
        </QueryState>
      </Stack>
    </Panel>
  );
}
