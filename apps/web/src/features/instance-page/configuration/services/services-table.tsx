import { ConfigError, type ServiceEdit } from '@exx/config';
import { formatNumber } from '@exx/text';
import { Button, Group, Pagination, Stack, Text, TextInput } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { useMemo, useState } from 'react';
import { pluralize } from '../../../../lib/format.ts';
import { EmptyState } from '../../../../ui/states.tsx';
import { useUrlState } from '../../../../ui/url-state.ts';
import { ResultAlert } from '../editing/problem-list.tsx';
import { ServiceDialog } from './service-dialog.tsx';
import {
  type DraftRow,
  previewServiceEdits,
  serviceMatchesFilter,
  withoutEdit,
  withoutService,
  withValues,
} from './service-edits.ts';
import { ServiceLookup } from './service-lookup.tsx';
import { ServiceRows } from './service-rows.tsx';

const PAGE = 50;

interface Props {
  /** The text of the attribute file, with its secrets masked. */
  text: string;
  /** The draft's edits, or null when the user is not editing. */
  edits: ServiceEdit[] | null;
  /** Why the user may not change attributes that load code, if so. */
  codeDenial: string | null;
  onChange: (edits: ServiceEdit[]) => void;
}

function tryPreview(text: string, edits: ServiceEdit[]) {
  try {
    return { draft: previewServiceEdits(text, edits) };
  } catch (error) {
    if (error instanceof ConfigError) return { refusal: error.message };
    throw error;
  }
}

export function ServicesTable({ text, edits, codeDenial, onChange }: Props) {
  const [url, setUrl] = useUrlState();
  // The inputs keep their own state, because the URL updates a moment later and would move the caret.
  const [filter, setFilter] = useState(url.filter ?? '');
  const [lookup, setLookup] = useState(url.lookup ?? '');
  const [page, setPage] = useState(1);
  const [opened, setOpened] = useState<{ row?: DraftRow } | null>(null);
  const [refused, setRefused] = useState<string>();
  const preview = useMemo(() => tryPreview(text, edits ?? []), [text, edits]);
  if (!preview.draft)
    return <ResultAlert ok={false}>{preview.refusal} Cancel the edit to see the file as it is now.</ResultAlert>;

  const { document, saved, rows } = preview.draft;
  const found = filter.trim() ? rows.filter((row) => serviceMatchesFilter(row, filter)) : rows;
  const pages = Math.ceil(found.length / PAGE);
  const current = Math.min(page, pages);

  function propose(next: ServiceEdit[]) {
    const { refusal } = tryPreview(text, next);
    if (!refusal) onChange(next);
    return refusal;
  }

  function keep(address: string, values: Record<string, string>) {
    if (!opened?.row && rows.some((row) => row.address === address)) return `${address} is already in the table.`;
    return propose(
      withValues(
        edits ?? [],
        address,
        saved.find((row) => row.address === address),
        values,
      ),
    );
  }

  const actions = edits && {
    remove: (address: string) => setRefused(propose(withoutService(edits, address))),
    undo: (address: string) => setRefused(propose(withoutEdit(edits, address))),
  };
  return (
    <Stack gap="xs">
      <Group align="flex-start" gap="sm">
        <TextInput
          label="Filter"
          placeholder="Address, attribute or value"
          w={220}
          value={filter}
          onChange={({ target: { value } }) => {
            setFilter(value);
            setUrl({ filter: value });
          }}
        />
        <ServiceLookup
          document={document}
          address={lookup}
          onChange={(value) => {
            setLookup(value);
            setUrl({ lookup: value });
          }}
          onOpen={(address) => setOpened({ row: rows.find((row) => row.address === address) })}
        />
        {edits && (
          <Button
            variant="default"
            ml="auto"
            mt={24}
            leftSection={<IconPlus size={15} />}
            onClick={() => setOpened({})}
          >
            Add service
          </Button>
        )}
      </Group>
      {edits && refused && <ResultAlert ok={false}>{refused}</ResultAlert>}
      {found.length > 0 ? (
        <ServiceRows
          rows={found.slice((current - 1) * PAGE, current * PAGE)}
          actions={actions ?? undefined}
          onOpen={(row) => setOpened({ row })}
        />
      ) : (
        <EmptyState title={rows.length > 0 ? 'No service fits the filter' : 'The file defines no service'}>
          {rows.length > 0 ? 'Change or clear the filter.' : 'Choose Edit, then Add service.'}
        </EmptyState>
      )}
      <Group justify="space-between">
        <Text size="xs" c="dimmed">
          {found.length < rows.length && `${formatNumber(found.length)} of `}
          {pluralize(rows.length, 'definition')}, in the file's order. An exact definition beats a wildcard; otherwise
          the first wildcard that fits applies.
        </Text>
        {pages > 1 && <Pagination size="sm" withControls={false} total={pages} value={current} onChange={setPage} />}
      </Group>
      {opened && (
        <ServiceDialog
          text={text}
          row={opened.row}
          codeDenial={codeDenial}
          onKeep={edits && !opened.row?.shadowed && opened.row?.change !== 'removed' ? keep : undefined}
          onClose={() => setOpened(null)}
        />
      )}
    </Stack>
  );
}
