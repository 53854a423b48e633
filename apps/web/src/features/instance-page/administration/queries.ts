import type { Instance } from '@exx/contract';
import { queryOptions } from '@tanstack/react-query';
import { api } from '../../../api/client.ts';
import { refOf } from '../../../api/instance-changes.ts';

const REFRESH_MS = 2000;

export const setupQuery = (instance: Instance) =>
  queryOptions({
    queryKey: ['instance-setup', refOf(instance)],
    queryFn: () => api('GET /instances/:installation/:id/setup', { params: refOf(instance) }),
  });

export const traceQuery = (instance: Instance) =>
  queryOptions({
    queryKey: ['trace', refOf(instance)],
    queryFn: () => api('GET /instances/:installation/:id/trace', { params: refOf(instance) }),
    refetchInterval: REFRESH_MS,
  });

export const autoStartQuery = (instance: Instance) =>
  queryOptions({
    queryKey: ['auto-start', refOf(instance)],
    queryFn: () => api('GET /instances/:installation/:id/auto-start', { params: refOf(instance) }),
    refetchInterval: REFRESH_MS,
  });
