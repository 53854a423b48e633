import type { Instance } from '@exx/contract';
import { keepPreviousData, queryOptions } from '@tanstack/react-query';
import { api } from './client.ts';
import { toInstanceRef } from './instance-changes.ts';

const REFRESH_MS = 3000;

/** The live fields are in the key, so that a start, a stop or a new launcher shows without waiting for the timer. */
export const ownershipQuery = (instance: Instance) =>
  queryOptions({
    queryKey: ['ownership', toInstanceRef(instance), instance.status, instance.pid, instance.launcher],
    queryFn: () => api('GET /instances/:installation/:id/ownership', { params: toInstanceRef(instance) }),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
    gcTime: 0,
  });
