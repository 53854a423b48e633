import { type ObjectType, objectTypes, structures } from '@exx/cis';
import type { ObjectChanges, ObjectStatus, ObjectWatch } from '@exx/contract';
import { objectTypeOf } from './objects.ts';
import { diffRows, filterRows } from './row-changes.ts';
import { type Rows, rowsOf } from './rows.ts';
import type { ObjectServices } from './services.ts';

type Changes = Omit<ObjectChanges, 'id'>;
type Question = Omit<ObjectWatch, 'id'>;

interface View {
  rows: Rows;
  status: ObjectStatus;
  members: Set<(changes: Changes) => void>;
  stop?(): void;
}

function isConfirmed(type: ObjectType): boolean {
  const { reply } = objectTypes[type];
  return reply !== null && structures[reply].status === 'confirmed';
}

/** Rows and their changes are worked out once for all who ask the same question. */
export class ObjectViews {
  readonly #services: ObjectServices;
  readonly #views = new Map<string, View>();

  constructor(services: ObjectServices) {
    this.#services = services;
  }

  join(question: Question, member: (changes: Changes) => void): { known: Changes; leave(): void } {
    const type = objectTypeOf(question.type);
    const key = JSON.stringify([question.broker, type, question.where, question.search]);
    const view = this.#views.get(key) ?? this.#open(type, question);
    this.#views.set(key, view);
    view.members.add(member);
    return {
      known: { status: view.status, set: [...view.rows], patched: [], removed: [] },
      leave: () => {
        if (!view.members.delete(member) || view.members.size > 0) return;
        view.stop?.();
        this.#views.delete(key);
      },
    };
  }

  #open(type: ObjectType, question: Question): View {
    const { objects, brokers, monitor } = this.#services;
    const status = { readAt: null, stale: false, error: null, unconfirmed: false, total: 0 };
    const view: View = { rows: new Map(), status, members: new Set() };
    view.stop = objects.watch(question.broker, type, ({ reading, error, sizeMatched }) => {
      const all = rowsOf(type, reading?.items ?? [], { monitor, poller: brokers.find(question.broker) });
      const { rows, total } = filterRows(all, question);
      view.status = {
        readAt: reading && new Date(reading.at).toISOString(),
        stale: reading?.stale ?? false,
        error,
        unconfirmed: !sizeMatched && !isConfirmed(type),
        total,
      };
      const changes = { status: view.status, ...diffRows(view.rows, rows) };
      view.rows = rows;
      for (const member of view.members) member(changes);
    });
    return view;
  }
}
