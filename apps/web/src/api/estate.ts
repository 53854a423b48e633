import { ApiError, type Broker, type Instance, type InstanceRef } from '@exx/contract';
import { useDocumentVisibility } from '@mantine/hooks';
import { queryOptions, useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { api, queryClient } from './client.ts';
import { markLive, setServerTime } from './connection.ts';
import { applyInstanceChanges, instanceKey, toInstanceRef } from './instance-changes.ts';
import { refreshJobs, storeJob } from './jobs.ts';
import { extendSamples, refreshSamples } from './samples.ts';
import { socket, useServerEvent, useWatch } from './socket.ts';

let watching = false;
socket.on('disconnect', () => {
  watching = false;
});

/** A list that REST fills until the socket takes over. A late REST reply must not undo the socket's changes. */
function liveListQuery<Item>(name: string, read: () => Promise<{ items: Item[] }>) {
  const queryKey = ['estate', name];
  const liveItems = () => (watching ? queryClient.getQueryData<Item[]>(queryKey) : undefined);
  return queryOptions({
    queryKey,
    queryFn: async () => liveItems() ?? read().then(({ items }) => liveItems() ?? items),
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: Number.POSITIVE_INFINITY,
    structuralSharing: false,
  });
}

export const instancesQuery = liveListQuery<Instance>('instances', () => api('GET /instances'));
const brokersQuery = liveListQuery<Broker>('brokers', () => api('GET /brokers'));

/** A query whose data is `Instance[]`. It is kept live: there is no need to invalidate it. */
export const useInstances = () => useQuery(instancesQuery);

/** A query whose data is `Broker[]`. It is kept live: there is no need to invalidate it. */
export const useBrokers = () => useQuery(brokersQuery);

/** Instances that the socket reported as deleted, so that looking one up needs no request. */
const deletedKeys = new Set<string>();
const deletedError = () =>
  new ApiError({ type: 'about:blank', title: 'Not Found', status: 404, code: 'not-found', detail: 'It was deleted.' });

/** A query whose data is the live instance; its error is a 404 when there is none. */
export function useInstance(ref: InstanceRef) {
  const listed = useQuery({
    ...instancesQuery,
    select: (instances) => instances.find(({ id, installation }) => id === ref.id && installation === ref.installation),
  });
  const unlisted = listed.isSuccess && !listed.data;
  // An instance that was created a moment ago may not be in the list yet, so it is fetched by itself.
  const fetched = useQuery({
    queryKey: ['unlisted-instance', unlisted, ref.installation, ref.id],
    queryFn: () =>
      deletedKeys.has(instanceKey(ref))
        ? Promise.reject(deletedError())
        : api('GET /instances/:installation/:id', { params: toInstanceRef(ref) }),
    enabled: unlisted,
    gcTime: 0,
  });
  return unlisted ? fetched : listed;
}

/** Keeps instances, brokers, jobs and samples live. A hidden tab stops watching, since that costs broker CPU. */
export function useEstateWatch() {
  const visible = useDocumentVisibility() === 'visible';
  useEffect(() => void socket.connect(), []);
  useServerEvent('instances:changed', (changes) => {
    for (const ref of changes.removed) deletedKeys.add(instanceKey(ref));
    for (const ref of changes.added) deletedKeys.delete(instanceKey(ref));
    const instances = queryClient.setQueryData(
      instancesQuery.queryKey,
      (old) => old && applyInstanceChanges(old, changes),
    );
    if (instances) extendSamples(instances, changes.at);
  });
  useServerEvent('brokers:changed', (brokers) => queryClient.setQueryData(brokersQuery.queryKey, brokers));
  useServerEvent('job:changed', storeJob);
  return useWatch({
    watch: 'estate:watch',
    unwatch: 'estate:unwatch',
    payload: {},
    enabled: visible,
    onReply({ at, instances, brokers }) {
      watching = true;
      setServerTime(at);
      queryClient.setQueryData(instancesQuery.queryKey, instances);
      queryClient.setQueryData(brokersQuery.queryKey, brokers);
      markLive();
      refreshJobs();
      refreshSamples();
    },
  });
}
