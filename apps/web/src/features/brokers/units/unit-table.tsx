import type { Broker, UnitAction, UnitAge, UnitOfWork } from '@exx/contract';
import { formatDuration } from '@exx/text';
import { Button, Checkbox, Group, Table, Text } from '@mantine/core';
import { useState } from 'react';
import { DataTable } from '../../../ui/data-table.tsx';
import { TextLink } from '../../../ui/links.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { useCommands } from '../commands/queries.ts';
import { UNIT_ACTIONS, type UnitActionRequest } from './unit-action-dialog.tsx';

export const formatUnitAge = ({ seconds, atLeast }: UnitAge) =>
  `${atLeast ? 'at least ' : ''}${formatDuration(seconds * 1000)}`;

const COLUMNS = [
  'Unit of work',
  'Service',
  'Status',
  'User status',
  'Sender',
  'Attempts#',
  'Created (broker time)',
  'Age#',
  'Actions',
];
const actions = Object.keys(UNIT_ACTIONS) as UnitAction[];

export function UnitTable({
  broker,
  units,
  onAction,
}: {
  broker: Broker;
  units: UnitOfWork[];
  onAction: (request: UnitActionRequest) => void;
}) {
  const { commands } = useCommands(broker);
  const [ids, setIds] = useState<string[]>([]);
  const open = units.filter((unit) => unit.actions.length > 0);
  const selected = open.filter(({ id }) => ids.includes(id));
  const obstacleOf = (action: UnitAction) =>
    commands.find(({ command }) => command === UNIT_ACTIONS[action].command)?.obstacle;

  function button(action: UnitAction, among: UnitOfWork[], bulk: boolean) {
    const fitting = among.filter((unit) => unit.actions.includes(action));
    const { label } = UNIT_ACTIONS[action];
    return (
      <Button
        key={action}
        size={bulk ? 'xs' : 'compact-xs'}
        variant="default"
        aria-label={bulk ? undefined : `${label} ${among[0]?.id}`}
        disabled={!fitting.length || obstacleOf(action) !== null}
        onClick={() => onAction({ action, units: fitting })}
      >
        {bulk ? `${label} (${fitting.length})` : label}
      </Button>
    );
  }

  return (
    <>
      <Group gap="xs">
        <Checkbox
          ml={10}
          mr="xs"
          label="Select this page"
          disabled={!open.length}
          checked={selected.length > 0 && selected.length === open.length}
          indeterminate={selected.length > 0 && selected.length < open.length}
          onChange={() => setIds(selected.length ? [] : open.map(({ id }) => id))}
        />
        {actions.map((action) => button(action, selected, true))}
        <Text size="sm" c="dimmed">
          {[...new Set(actions.map(obstacleOf))].join(' ')}
        </Text>
      </Group>
      <DataTable label="Units of work" columns={COLUMNS} maxHeight={520} style={{ whiteSpace: 'nowrap' }}>
        {units.map((unit) => (
          <Table.Tr key={unit.id}>
            <Table.Td>
              <Checkbox
                label={<Mono>{unit.id}</Mono>}
                disabled={!unit.actions.length}
                checked={selected.includes(unit)}
                onChange={(event) =>
                  setIds(event.target.checked ? [...ids, unit.id] : ids.filter((id) => id !== unit.id))
                }
              />
            </Table.Td>
            <Table.Td>
              <Mono>{unit.address}</Mono>
            </Table.Td>
            <Table.Td>{unit.status}</Table.Td>
            <Table.Td>
              <Mono>
                {unit.errorCode ? (
                  <TextLink to="/codes/$code" params={{ code: unit.errorCode }}>
                    {unit.userStatus}
                  </TextLink>
                ) : (
                  unit.userStatus
                )}
              </Mono>
            </Table.Td>
            <Table.Td>{unit.sender}</Table.Td>
            <Table.Td ta="right">{unit.attempts}</Table.Td>
            <Table.Td>{unit.created}</Table.Td>
            <Table.Td ta="right">{formatUnitAge(unit.age)}</Table.Td>
            <Table.Td>
              <Group gap={4} wrap="nowrap">
                {unit.actions.map((action) => button(action, [unit], false))}
              </Group>
            </Table.Td>
          </Table.Tr>
        ))}
      </DataTable>
    </>
  );
}
