import { type ObjectType, objectTypes, structures } from '@exx/cis';
import type { ObjectChanges, ObjectStatus, ObjectWatch } from '@exx/contract';
import { objectTypeOf } from './objects.ts';
import { diffRows, filterRows } from './row-changes.ts';
import { type Rows, rowsOf } from './rows.ts';
import type { ObjectServices } from './services.ts';

type Changes = Omit<ObjectChanges, 'id'>;
type WatchQuery = Omit<ObjectWatch, 'id'>;

interface View {
  rows: Rows;
  status: ObjectStatus;
  listeners: Set<(changes: Changes) => void>;
  stop?(): void;
}

function isConfirmed(type: ObjectType): boolean {
  const { reply } = objectTypes[type];
  return reply !== null && structures[reply].status === 'confirmed';
}

/** Computes the rows and their changes once for all viewers who watch the same query. */
export class ObjectViews {
  readonly #services: ObjectServices;
  readonly #views = new Map<string, View>();

  constructor(services: ObjectServices) {
    this.#services = services;
  }

  join(query: WatchQuery, listener: (changes: Changes) => void): { known: Changes; leave(): void } {
    const type = objectTypeOf(query.type);
    const key = JSON.stringify([query.broker, type, query.where, query.search]);
    const view = this.#views.get(key) ?? this.#open(type, query);
    this.#views.set(key, view);
    view.listeners.add(listener);
    return {
      known: { status: view.status, set: [...view.rows], patched: [], removed: [] },
      leave: () => {
        if (!view.listeners.delete(listener) || view.listeners.size > 0) return;
        view.stop?.();
        this.#views.delete(key);
      },
    };
  }

  #open(type: ObjectType, query: WatchQuery): View {
    const { objects, brokers, monitor } = this.#services;
    const status = { readAt: null, stale: false, error: null, unconfirmed: false, total: 0 };
    const view: View = { rows: new Map(), status, listeners: new Set() };
    view.stop = objects.watch(query.broker, type, ({ reading, error, sizeMatched }) => {
      const all = rowsOf(type, reading?.items ?? [], { monitor, poller: brokers.find(query.broker) });
      const { rows, total } = filterRows(all, query);
      view.status = {
        readAt: reading && new Date(reading.at).toISOString(),
        stale: reading?.stale ?? false,
        error,
        unconfirmed: !sizeMatched && !isConfirmed(type),
        total,
      };
      const changes = { status: view.status, ...diffRows(view.rows, rows) };
      view.rows = rows;
      for (const listener of view.listeners) listener(changes);
    });
    return view;
  }
}
