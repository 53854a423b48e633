import type { Broker, BrokerCommand } from '@exx/contract';
import { Alert, Button, Group, Menu, Stack, Text } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { Fragment, useState } from 'react';
import { commandKey } from '../../../api/commands.ts';
import { FormError } from '../../../shared/errors/form-errors.tsx';
import { useUrlState } from '../../../ui/url-state.ts';
import { CommandDialog, type SelectedCommand } from './command-dialog.tsx';
import { useCommands } from './queries.ts';
import { ReadOnlySwitch } from './read-only-switch.tsx';
import { commandTarget, type RecordFields } from './record-target.ts';
import { RunningTraces } from './running-traces.tsx';

/** The commands of an object type, or of one of its records. */
export function ObjectCommands({ broker, type, record }: { broker: Broker; type: string; record?: RecordFields }) {
  const { commands, error } = useCommands(broker);
  const [url, setUrl] = useUrlState();
  const [clicked, setClicked] = useState<SelectedCommand | null>(null);
  const [done, setDone] = useState<string | null>(null);
  const offered = commands.filter((command) =>
    record
      ? command.records.includes(type) && !command.barredStatuses.includes(Number(record.UWSTATUS))
      : command.lists.includes(type),
  );
  const isBroker = type === 'BROKER' && !record;
  if (!offered.length && !isBroker) return <FormError error={error} />;

  const obstacles = [...new Set(offered.map(({ obstacle }) => obstacle))];
  const common = obstacles.length === 1 ? obstacles[0] : null;
  const traced = offered.filter(({ command }) => command === 'TRACE-ON').map(({ object }) => object);
  function choose(command: BrokerCommand) {
    setDone(null);
    setClicked({ command, target: record && commandTarget(command, type, record) });
  }

  const linked = !record && offered.find((command) => commandKey(command) === url.command && !command.obstacle);
  const chosen = clicked ?? (linked && { command: linked });
  function close() {
    setClicked(null);
    if (linked) setUrl({ command: undefined });
  }

  return (
    <Stack gap="xs">
      <Group gap="xs">
        {record ? (
          offered.map((command) => (
            <Button
              key={command.label}
              size="xs"
              variant={command.danger ? 'light' : 'default'}
              color={command.danger ? 'red' : undefined}
              disabled={!!command.obstacle}
              onClick={() => choose(command)}
            >
              {command.label}
            </Button>
          ))
        ) : (
          <Menu position="bottom-start" shadow="md">
            <Menu.Target>
              <Button size="xs" variant="default" rightSection={<IconChevronDown size={14} aria-hidden />}>
                Commands
              </Button>
            </Menu.Target>
            <Menu.Dropdown mah="70vh" maw={340} style={{ overflowY: 'auto' }}>
              {offered.map((command, at) => (
                <Fragment key={command.label}>
                  {command.group !== offered[at - 1]?.group && <Menu.Label>{command.group}</Menu.Label>}
                  <Menu.Item
                    c={command.danger && !command.obstacle ? 'var(--mantine-color-red-light-color)' : undefined}
                    disabled={!!command.obstacle}
                    onClick={() => choose(command)}
                  >
                    {command.label}…{!common && command.obstacle && <Text size="xs">{command.obstacle}</Text>}
                  </Menu.Item>
                </Fragment>
              ))}
            </Menu.Dropdown>
          </Menu>
        )}
        {isBroker && <ReadOnlySwitch broker={broker} />}
        <Text size="sm" c="dimmed">
          {record ? obstacles.join(' ') : common}
        </Text>
      </Group>
      <FormError error={error} />
      {done && (
        <Alert
          role="status"
          color="green"
          p="xs"
          withCloseButton
          closeButtonLabel="Dismiss"
          onClose={() => setDone(null)}
        >
          {done}
        </Alert>
      )}
      {(isBroker || traced.length > 0) && <RunningTraces broker={broker} objects={isBroker ? 'all' : traced} />}
      {chosen && (
        <CommandDialog
          key={commandKey(chosen.command)}
          {...chosen}
          broker={broker.name}
          onClose={close}
          onDone={(message) => {
            close();
            setDone(message);
          }}
        />
      )}
    </Stack>
  );
}
