import type { BrokerServices, ObjectChanges, ObjectRecord, ObjectStatus, ObjectWatch } from '@exx/contract';
import { useDocumentVisibility } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { api } from './client.ts';
import { useStaleSince } from './connection.ts';
import { useServerEvent, useWatch } from './socket.ts';

export type ObjectRows = ReadonlyMap<string, ObjectRecord>;

const NO_ROWS: ObjectRows = new Map();

/** Unchanged records, and an unchanged list, keep their identity. */
function applyObjectChanges(old: ObjectRows, { set, patched, removed }: ObjectChanges): ObjectRows {
  if (set.length + patched.length + removed.length === 0) return old;
  const rows = new Map(old);
  for (const key of removed) rows.delete(key);
  for (const [key, record] of set) rows.set(key, record);
  for (const [key, patch] of patched) rows.set(key, { ...rows.get(key), ...patch });
  return rows;
}

let lastWatchId = 0;

/** Returns a new id whenever the request changes, so that late events for the previous request are ignored. */
function useWatchId(request: unknown): string {
  const text = JSON.stringify(request);
  return useMemo(() => ({ text, id: String(++lastWatchId) }), [text]).id;
}

/** A broker's objects of one type, live while the caller is mounted and the tab visible. */
export function useObjects(broker: string, type: string, filter: Pick<ObjectWatch, 'where' | 'search'> = {}) {
  const request = { broker, type, ...filter };
  const id = useWatchId(request);
  const [state, setState] = useState<{ id: string; rows: ObjectRows; status: ObjectStatus }>();
  useServerEvent('objects:changed', (changes) =>
    setState((old) =>
      old?.id === changes.id
        ? { id: old.id, rows: applyObjectChanges(old.rows, changes), status: changes.status }
        : old,
    ),
  );
  const { error: watchError } = useWatch({
    watch: 'objects:watch',
    unwatch: 'objects:unwatch',
    payload: { id, ...request },
    unwatchPayload: { id },
    enabled: useDocumentVisibility() === 'visible',
    onReply: ({ status, set }) => setState({ id, status, rows: new Map(set) }),
  });
  const { rows = NO_ROWS, status } = state?.id === id ? state : {};
  const readAt = status?.readAt ?? null;
  const items = useMemo(() => [...rows.values()], [rows]);
  const watchProblem = watchError && { kind: 'unreadable' as const, code: null, message: watchError.message };
  return {
    /** The records, or undefined until the broker has been read. */
    items: readAt === null ? undefined : items,
    /** The same records, indexed by row key. */
    rows,
    total: status?.total ?? 0,
    readAt,
    staleSince: useStaleSince(status?.stale ? readAt : null),
    error: watchProblem ?? status?.error ?? null,
    unconfirmed: status?.unconfirmed ?? false,
  };
}
export type LiveObjects = ReturnType<typeof useObjects>;

/** A query whose data describes every object type and its fields. */
export const useObjectTypes = () =>
  useQuery({
    queryKey: ['object-types'],
    queryFn: async () => (await api('GET /object-types')).items,
    staleTime: Number.POSITIVE_INFINITY,
  });

/** A broker's application services with the instances that claim them, live. */
export function useServices(broker: string) {
  const id = useWatchId(broker);
  const [state, setState] = useState<BrokerServices & { id: string }>();
  useServerEvent('services:changed', (services) => services.id === id && setState(services));
  const { error } = useWatch({
    watch: 'services:watch',
    unwatch: 'services:unwatch',
    payload: { id, broker },
    unwatchPayload: { id },
    enabled: useDocumentVisibility() === 'visible',
    onReply: (services) => setState({ id, ...services }),
  });
  return { services: state?.id === id ? state : undefined, error };
}
