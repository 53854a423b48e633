import type { Instance, LifecycleAction, OwnershipReport } from '@exx/contract';
import { Checkbox, Stack, Text } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { ServerGroups, ServerGroupText } from '../../shared/instances/server-groups.tsx';

interface Props {
  action: LifecycleAction;
  instance: Instance;
  query: UseQueryResult<OwnershipReport>;
  /**
   * The user's selection. It is absent when the action covers several instances, since that request cannot name
   * servers.
   */
  choice?: { keys: string[]; onChange: (keys: string[]) => void };
}

/** Lists the servers that the broker shuts down when an observed instance is stopped. */
export function AffectedServers({ action, instance: { name }, query, choice }: Props) {
  return (
    <QueryState query={query}>
      {({ workers, mustChoose }) => {
        if (!workers) return <Text>No server of {name} is registered at its broker now.</Text>;
        if (!choice || (!mustChoose && choice.keys.length === 0)) {
          return (
            <div>
              <Text>
                {mustChoose
                  ? `${name} will be refused, because it has several users, hosts or jobs. ${action === 'stop' ? 'Stop' : 'Restart'} it by itself to choose among them:`
                  : `Stopping ${name} reaches:`}
              </Text>
              <ServerGroups label={`Servers of ${name}`} groups={workers.groups} />
            </div>
          );
        }
        return (
          <Checkbox.Group
            label="Servers to stop"
            description={`Several users, hosts or jobs serve this service. ${action === 'stop' ? 'Those that you do not tick go on serving.' : 'A restart stops them all, so tick each one to confirm.'}`}
            value={choice.keys}
            onChange={choice.onChange}
          >
            <Stack gap="xs" mt="xs">
              {workers.groups.map((group) => (
                <Checkbox key={group.key} value={group.key} label={<ServerGroupText group={group} />} />
              ))}
            </Stack>
          </Checkbox.Group>
        );
      }}
    </QueryState>
  );
}
