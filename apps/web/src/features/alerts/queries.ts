import { useMutation, useQuery } from '@tanstack/react-query';
import { api, queryClient } from '../../api/client.ts';

export const useRules = () =>
  useQuery({ queryKey: ['alerts', 'settings', 'rules'], queryFn: async () => (await api('GET /alert-rules')).items });

export const refreshSettings = () => queryClient.invalidateQueries({ queryKey: ['alerts', 'settings'] });

/** Changes a rule, window or channel, and reads those again. */
export const useSettingsMutation = (change: () => Promise<unknown>) =>
  useMutation({
    mutationFn: async () => {
      await change();
      await refreshSettings();
    },
  });
