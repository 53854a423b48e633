import type { Instance } from '@exx/contract';
import { queryOptions } from '@tanstack/react-query';
import { api } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';

const REFRESH_MS = 2000;

export const setupQuery = (instance: Instance) =>
  queryOptions({
    queryKey: ['instance-setup', toInstanceRef(instance)],
    queryFn: () => api('GET /instances/:installation/:id/setup', { params: toInstanceRef(instance) }),
  });

export const traceQuery = (instance: Instance) =>
  queryOptions({
    queryKey: ['trace', toInstanceRef(instance)],
    queryFn: () => api('GET /instances/:installation/:id/trace', { params: toInstanceRef(instance) }),
    refetchInterval: REFRESH_MS,
  });

export const autoStartQuery = (instance: Instance) =>
  queryOptions({
    queryKey: ['auto-start', toInstanceRef(instance)],
    queryFn: () => api('GET /instances/:installation/:id/auto-start', { params: toInstanceRef(instance) }),
    refetchInterval: REFRESH_MS,
  });
