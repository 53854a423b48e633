import type { DiscoveredServer, Instance } from '@exx/contract';
import { Button, Checkbox, Group, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { count } from '../../lib/format.ts';
import { draftOf, proposedDraft } from '../launcher/launcher-draft.ts';
import { adopt } from './draft.ts';
import { type Choice, FoundServer } from './found-server.tsx';

interface Props {
  installation: string;
  servers: DiscoveredServer[];
  onAdopted: (instance: Instance, configFile: string) => void;
  searchAgain: () => unknown;
}

export function FoundServers({ installation, servers, onAdopted, searchAgain }: Props) {
  const [edits, setEdits] = useState<Record<string, Partial<Choice>>>({});
  const edit = (file: string, changes: Partial<Choice>) =>
    setEdits((old) => ({ ...old, [file]: { ...old[file], ...changes } }));
  const choices = servers.map((server) => ({
    ...server,
    selected: true,
    tracing: true,
    launcher: server.proposal ? proposedDraft(server.proposal) : draftOf({ type: 'script' }),
    error: null,
    ...edits[server.configFile],
  }));
  const selected = choices.filter((choice) => choice.selected);
  const failed = choices.filter(({ error }) => error);

  const adoption = useMutation({
    // One that is refused keeps its edits, and does not hold up the others.
    async mutationFn(wanted: Choice[]) {
      for (const choice of wanted) {
        await adopt(installation, { ...choice, traceCommand: choice.tracing ? choice.traceCommand : null }).then(
          (instance) => onAdopted(instance, choice.configFile),
          (error: Error) => edit(choice.configFile, { error }),
        );
      }
    },
  });

  return (
    <Stack gap="xs">
      {choices.length > 1 && (
        <Checkbox
          ml={13}
          label={`All ${choices.length} files`}
          checked={selected.length === choices.length}
          indeterminate={selected.length > 0 && selected.length < choices.length}
          onChange={() => {
            for (const { configFile } of choices) edit(configFile, { selected: selected.length < choices.length });
          }}
        />
      )}
      {choices.map((choice) => (
        <FoundServer
          key={choice.configFile}
          choice={choice}
          onChange={(changes) => edit(choice.configFile, { ...changes, error: null })}
          onBrokerAdded={searchAgain}
        />
      ))}
      <Group gap="sm">
        <Button disabled={selected.length === 0} loading={adoption.isPending} onClick={() => adoption.mutate(selected)}>
          Adopt {count(selected.length, 'server')}
        </Button>
        <Text role="status" size="sm" c={failed.length > 0 ? 'red' : 'dimmed'}>
          {failed.length > 0
            ? `${count(failed.length, 'server')} could not be adopted: see above.`
            : 'Adopting changes no file and starts nothing.'}
        </Text>
      </Group>
    </Stack>
  );
}
