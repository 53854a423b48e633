import type { Instance, InstanceRef, KpiSample } from '@exx/contract';
import { useQuery } from '@tanstack/react-query';
import { api, queryClient } from './client.ts';
import { instanceKey, toInstanceRef } from './instance-changes.ts';
import { appendSample, toSample } from './sample-series.ts';

/** An instance's samples of the last five minutes. They are fetched once, then extended from socket events. */
export const useSamples = (ref: InstanceRef, enabled = true) =>
  useQuery({
    queryKey: ['samples', instanceKey(ref)],
    queryFn: async ({ signal }) =>
      (await api('GET /instances/:installation/:id/samples', { params: toInstanceRef(ref), signal })).items,
    enabled,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 5000,
    structuralSharing: false,
  });

export function extendSamples(instances: Instance[], at: number) {
  const cached = queryClient.getQueryCache().findAll({ queryKey: ['samples'] });
  const queries = new Map(cached.map((query) => [query.queryKey[1], query]));
  for (const instance of instances) {
    const query = queries.get(instanceKey(instance));
    const samples = query?.state.data as KpiSample[] | undefined;
    // An invalidated series has missed changes. Extending it would clear that flag and prevent the refetch.
    if (!query || !samples || query.state.isInvalidated) continue;
    const extended = appendSample(samples, toSample(instance, at));
    if (extended !== samples) query.setData(extended, { manual: true });
  }
}

export const refreshSamples = () => void queryClient.invalidateQueries({ queryKey: ['samples'] });
