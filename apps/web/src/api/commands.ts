import type { Broker, BrokerCommand } from '@exx/contract';
import { useQueries } from '@tanstack/react-query';
import { api } from './client.ts';
import { usePermissionChecks } from './permissions.ts';

/** Loads each broker's commands. A command's `obstacle` is also set when the user lacks the role for it. */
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

/** Identifies a command in the URL's `command` parameter, which opens its dialog. */
export const commandKey = ({ object, command }: BrokerCommand) => `${object} ${command}`;
