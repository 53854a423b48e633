import { useQuery } from '@tanstack/react-query';
import { api, queryClient } from '../../api/client.ts';

export const INTERFACES_KEY = 'interfaces';

export const useInterfaceFiles = () =>
  useQuery({ queryKey: [INTERFACES_KEY, 'files'], queryFn: async () => (await api('GET /interfaces')).items });

export const usePrograms = (query: { search?: string; call?: string; interface?: string }) =>
  useQuery({
    queryKey: [INTERFACES_KEY, 'programs', query],
    queryFn: () => api('GET /interface-programs', { query }),
    // The previous rows stay on screen while the user types a search.
    placeholderData: (former) => (query.call ? undefined : former),
  });

export const refreshInterfaces = () => queryClient.invalidateQueries({ queryKey: [INTERFACES_KEY] });
