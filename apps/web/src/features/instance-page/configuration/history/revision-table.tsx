import type { Instance, Revision } from '@exx/contract';
import { Badge, Group, Table, Text } from '@mantine/core';
import { toInstanceRef } from '../../../../api/instance-changes.ts';
import { formatTime } from '../../../../lib/format.ts';
import { DataTable } from '../../../../ui/data-table.tsx';
import { TextLink } from '../../../../ui/links.tsx';
import type { UrlState } from '../../../../ui/url-state.ts';

const SOURCES: Record<Revision['source'], string> = {
  adopted: 'First seen',
  created: 'Created',
  saved: 'Saved',
  restored: 'Restored',
  'rolled-back': 'Rolled back',
  outside: 'Edited outside the console',
};

interface Props {
  instance: Instance;
  revisions: Revision[];
  chosen: number | undefined;
  current: number[];
  running: number | null;
}

export function RevisionTable({ instance, revisions, chosen, current, running }: Props) {
  return (
    <DataTable
      label="Revisions"
      columns={['Revision', 'Time', 'Change', 'Author', 'Comment']}
      maxHeight={280}
      miw={680}
    >
      {revisions.map(({ number, file, at, source, author, comment, unconfirmed }) => (
        <Table.Tr key={number} bg={number === chosen ? 'var(--mantine-color-default-hover)' : undefined}>
          <Table.Td>
            <Group gap={6} wrap="nowrap">
              <TextLink
                to="/instances/$installation/$id/configuration"
                params={toInstanceRef(instance)}
                search={(old: UrlState) => ({ ...old, revision: String(number), from: undefined })}
                resetScroll={false}
                fw={number === chosen ? 700 : undefined}
                style={{ whiteSpace: 'nowrap' }}
              >
                Revision {number}
              </TextLink>
              {current.includes(number) && (
                <Badge flex="none" color="gray">
                  Current
                </Badge>
              )}
              {number === running && <Badge flex="none">Running</Badge>}
            </Group>
          </Table.Td>
          <Table.Td style={{ whiteSpace: 'nowrap' }}>{formatTime(at)}</Table.Td>
          <Table.Td>
            {SOURCES[source]}
            <Text span inherit c="dimmed">
              {file === null && ' (KPI margins)'}
              {unconfirmed && ' (unconfirmed: the console ended during this save)'}
            </Text>
          </Table.Td>
          <Table.Td>{author ?? '–'}</Table.Td>
          <Table.Td style={{ overflowWrap: 'anywhere' }}>{comment}</Table.Td>
        </Table.Tr>
      ))}
    </DataTable>
  );
}
