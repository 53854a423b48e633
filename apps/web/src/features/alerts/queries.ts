import { useMutation, useQuery } from '@tanstack/react-query';
import { api, queryClient } from '../../api/client.ts';

export const useRules = () =>
  useQuery({ queryKey: ['alerts', 'settings', 'rules'], queryFn: async () => (await api('GET /alert-rules')).items });

export const refreshSettings = () => queryClient.invalidateQueries({ queryKey: ['alerts', 'settings'] });

/** A mutation that changes a rule, maintenance window or channel, and then reloads the alert settings. */
export const useSettingsMutation = (change: () => Promise<unknown>) =>
  useMutation({
    mutationFn: async () => {
      await change();
      await refreshSettings();
    },
  });
