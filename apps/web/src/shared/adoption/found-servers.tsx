import type { DiscoveredServer, Instance } from '@exx/contract';
import { Button, Checkbox, Group, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { pluralize } from '../../lib/format.ts';
import { proposedDraft, toLauncherDraft } from '../launcher/launcher-draft.ts';
import { adopt } from './draft.ts';
import { type AdoptionCandidate, FoundServer } from './found-server.tsx';

interface Props {
  installation: string;
  servers: DiscoveredServer[];
  onAdopted: (instance: Instance, configFile: string) => void;
  searchAgain: () => unknown;
}

export function FoundServers({ installation, servers, onAdopted, searchAgain }: Props) {
  const [edits, setEdits] = useState<Record<string, Partial<AdoptionCandidate>>>({});
  const edit = (file: string, changes: Partial<AdoptionCandidate>) =>
    setEdits((old) => ({ ...old, [file]: { ...old[file], ...changes } }));
  const candidates = servers.map((server) => ({
    ...server,
    selected: true,
    tracing: true,
    launcher: server.proposal ? proposedDraft(server.proposal) : toLauncherDraft({ type: 'script' }),
    error: null,
    ...edits[server.configFile],
  }));
  const selected = candidates.filter((candidate) => candidate.selected);
  const failed = candidates.filter(({ error }) => error);

  const adoption = useMutation({
    // A server that is refused keeps its edits, and the remaining servers are still adopted.
    async mutationFn(wanted: AdoptionCandidate[]) {
      for (const candidate of wanted) {
        await adopt(installation, {
          ...candidate,
          traceCommand: candidate.tracing ? candidate.traceCommand : null,
        }).then(
          (instance) => onAdopted(instance, candidate.configFile),
          (error: Error) => edit(candidate.configFile, { error }),
        );
      }
    },
  });

  return (
    <Stack gap="xs">
      {candidates.length > 1 && (
        <Checkbox
          ml={13}
          label={`All ${candidates.length} files`}
          checked={selected.length === candidates.length}
          indeterminate={selected.length > 0 && selected.length < candidates.length}
          onChange={() => {
            for (const { configFile } of candidates)
              edit(configFile, { selected: selected.length < candidates.length });
          }}
        />
      )}
      {candidates.map((candidate) => (
        <FoundServer
          key={candidate.configFile}
          candidate={candidate}
          onChange={(changes) => edit(candidate.configFile, { ...changes, error: null })}
          onBrokerAdded={searchAgain}
        />
      ))}
      <Group gap="sm">
        <Button disabled={selected.length === 0} loading={adoption.isPending} onClick={() => adoption.mutate(selected)}>
          Adopt {pluralize(selected.length, 'server')}
        </Button>
        <Text role="status" size="sm" c={failed.length > 0 ? 'red' : 'dimmed'}>
          {failed.length > 0
            ? `${pluralize(failed.length, 'server')} could not be adopted: see above.`
            : 'Adopting changes no file and starts nothing.'}
        </Text>
      </Group>
    </Stack>
  );
}
