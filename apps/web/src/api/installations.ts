import { useQuery } from '@tanstack/react-query';
import { api, queryClient } from './client.ts';

const queryKey = ['installation-list'];

export const useInstallations = () =>
  useQuery({ queryKey, queryFn: async () => (await api('GET /installations')).items });

/** Lists the agents on other hosts. With `live`, it polls so that their state stays current. */
export const useAgents = ({ live = false } = {}) =>
  useQuery({
    queryKey: [...queryKey, 'agents'],
    queryFn: async () => (await api('GET /agents')).items,
    refetchInterval: live && 2000,
  });

export const refreshInstallations = () => queryClient.invalidateQueries({ queryKey });
