import type { Broker, BrokerCommand } from '@exx/contract';
import { useQueries } from '@tanstack/react-query';
import { api } from './client.ts';
import { usePermissionChecks } from './permissions.ts';

/** Each broker's commands; `obstacle` also covers the user's role. */
export function useBrokerCommands(brokers: Broker[]) {
  const { roleDenial } = usePermissionChecks();
  const results = useQueries({
    queries: brokers.map(({ name, readOnly, state, version }) => ({
      queryKey: ['commands', name, readOnly, state, version],
      queryFn: () => api('GET /brokers/:broker/commands', { params: { broker: name } }),
      staleTime: 60_000,
    })),
  });
  return results.map(({ data, error, isLoading }) => {
    const commands: BrokerCommand[] = (data?.items ?? []).map((command) => ({
      ...command,
      obstacle: command.obstacle ?? roleDenial(command.role, null)?.concat('.') ?? null,
    }));
    return { commands, error, isLoading };
  });
}

/** How an address names a command, whose dialog then opens. */
export const commandKey = ({ object, command }: BrokerCommand) => `${object} ${command}`;
