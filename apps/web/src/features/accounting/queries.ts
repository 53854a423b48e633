import type { AccountingImport } from '@exx/contract';
import { useQuery } from '@tanstack/react-query';
import { api, queryClient } from '../../api/client.ts';

const queryKey = ['accounting-imports'];

export const isImportRunning = ({ state }: AccountingImport) => ['uploading', 'queued', 'reading'].includes(state);

export const importParams = ({ installation, id }: AccountingImport) => ({ installation, id: String(id) });

export const useImports = () =>
  useQuery({
    queryKey,
    queryFn: async () => (await api('GET /accounting/imports')).items,
    refetchInterval: ({ state }) => (state.data?.some(isImportRunning) ? 500 : 30_000),
  });

export const refreshImports = () => queryClient.invalidateQueries({ queryKey });
