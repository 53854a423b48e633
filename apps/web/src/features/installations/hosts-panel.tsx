import type { Agent } from '@exx/contract';
import { Badge, Table, Text } from '@mantine/core';
import { useInstances } from '../../api/estate.ts';
import { useAgents, useInstallations } from '../../api/installations.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { Age } from '../../shared/status/time.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { Mono } from '../../ui/mono.tsx';
import { NumberOrDash } from '../../ui/number-or-dash.tsx';
import { Panel } from '../../ui/panel.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { AddHost } from './add-host.tsx';
import { HostActions } from './host-actions.tsx';

const STATES: Record<Agent['state'], [label: string, color: string]> = {
  connected: ['Connected', 'green'],
  unreachable: ['Unreachable', 'red'],
  invited: ['Not joined', 'gray'],
  revoked: ['Revoked', 'orange'],
};
const COLUMNS = ['Host', 'Agent', 'Last seen', 'Version', 'Exposed folders', 'Instances#', 'Actions'];

function HostRow({ agent, stale }: { agent: Agent; stale: boolean }) {
  const { name, hostName, state, problem, limitation, lastSeen, version, folders, stub } = agent;
  const own = useInstallations().data?.flatMap((each) => (each.host === name ? each.name : []));
  const instances = useInstances().data?.filter(({ installation }) => own?.includes(installation)).length;
  const [label, color] = stale ? ['Unknown', 'gray'] : STATES[state];
  return (
    <Table.Tr>
      <Table.Td>
        <b>{name}</b>
        <Text size="xs" c="dimmed">
          {hostName}
        </Text>
      </Table.Td>
      <Table.Td miw={130}>
        <Badge color={color}>{label}</Badge>
        <Text size="xs" maw={320}>
          {problem}
        </Text>
      </Table.Td>
      <Table.Td>
        {state === 'connected' && !stale ? (
          'Now'
        ) : lastSeen ? (
          <>
            <Age since={lastSeen} /> ago
          </>
        ) : (
          'Never'
        )}
      </Table.Td>
      <Table.Td>
        {version ?? <NumberOrDash value={null} />}
        {limitation && (
          <Text size="xs" c="yellow" miw={180} maw={320}>
            {limitation}
          </Text>
        )}
      </Table.Td>
      <Table.Td>
        {folders.map((folder) => (
          <div key={folder}>
            <Mono>{folder}</Mono>
          </div>
        ))}
        {stub && (
          <Text size="xs" c="dimmed">
            Stub <Mono>{stub}</Mono>
          </Text>
        )}
      </Table.Td>
      <Table.Td ta="right">
        <NumberOrDash value={instances ?? null} />
      </Table.Td>
      <Table.Td>
        <HostActions agent={agent} instances={instances ?? 0} />
      </Table.Td>
    </Table.Tr>
  );
}

export function HostsPanel() {
  const query = useAgents({ live: true });
  return (
    <Panel title="Other hosts" actions={<AddHost />}>
      <QueryState query={query}>
        {(agents) =>
          agents.length === 0 ? (
            <EmptyState title="No other hosts">
              An agent lets the console run an installation on another machine.
            </EmptyState>
          ) : (
            <DataTable label="Hosts" columns={COLUMNS} miw={760}>
              {agents.map((agent) => (
                <HostRow key={agent.name} agent={agent} stale={query.isError} />
              ))}
            </DataTable>
          )
        }
      </QueryState>
    </Panel>
  );
}
