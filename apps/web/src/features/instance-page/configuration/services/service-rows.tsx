import { ActionIcon, Anchor, Badge, Group, Table } from '@mantine/core';
import { IconArrowBackUp, IconTrash } from '@tabler/icons-react';
import { DataTable } from '../../../../ui/data-table.tsx';
import type { DraftRow } from './service-edits.ts';
import { SourcedValue } from './sourced-value.tsx';

const MAIN = ['SERVER-LIMIT', 'CONV-LIMIT', 'CONV-NONACT', 'SERVER-NONACT', 'MAX-UOWS', 'CONVERSION'];
const CHANGES = { added: 'green', changed: 'blue', removed: 'red' };

interface Props {
  rows: DraftRow[];
  onOpen: (row: DraftRow) => void;
  /** The row actions. Without them the table is read-only. */
  actions?: { remove: (address: string) => void; undo: (address: string) => void };
}

function RowAction({ row: { address, change }, actions }: { row: DraftRow; actions: NonNullable<Props['actions']> }) {
  const [label, Icon, act] = change
    ? [`Undo the change to ${address}`, IconArrowBackUp, actions.undo]
    : [`Remove ${address}`, IconTrash, actions.remove];
  return (
    <ActionIcon variant="subtle" color="gray" aria-label={label} title={label} onClick={() => act(address)}>
      <Icon size={16} />
    </ActionIcon>
  );
}

export function ServiceRows({ rows, onOpen, actions }: Props) {
  return (
    <DataTable
      label="Service definitions"
      columns={['Service', ...MAIN, ...(actions ? ['Action'] : [])]}
      verticalSpacing={4}
      highlightOnHover
      style={{ whiteSpace: 'nowrap' }}
    >
      {rows.map((row) => (
        <Table.Tr key={row.shadowed ? `${row.address} ${row.line}` : row.address}>
          <Table.Th scope="row">
            <Group gap={6}>
              <Anchor
                component="button"
                type="button"
                size="sm"
                ff="monospace"
                td={row.change === 'removed' ? 'line-through' : undefined}
                onClick={() => onOpen(row)}
              >
                {row.address}
              </Anchor>
              {row.wildcard && <Badge color="gray">wildcard</Badge>}
              {row.shadowed && <Badge color="yellow">duplicate</Badge>}
              {row.change && <Badge color={CHANGES[row.change]}>{row.change}</Badge>}
            </Group>
          </Table.Th>
          {MAIN.map((name) => (
            <Table.Td key={name}>
              <SourcedValue value={row.attributes[name]} />
            </Table.Td>
          ))}
          {actions && (
            <Table.Td>
              <RowAction row={row} actions={actions} />
            </Table.Td>
          )}
        </Table.Tr>
      ))}
    </DataTable>
  );
}
