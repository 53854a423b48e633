import type { Broker } from '@exx/contract';
import { queryClient } from '../../../api/client.ts';
import { useBrokerCommands } from '../../../api/commands.ts';

export const useCommands = (broker: Broker) => useBrokerCommands([broker])[0] ?? { commands: [], error: null };

export const refreshAfterCommand = (broker: string) =>
  void queryClient.invalidateQueries({ queryKey: ['commanded', broker] });
