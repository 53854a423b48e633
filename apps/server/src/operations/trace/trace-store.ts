import type { InstanceRef } from '@exx/contract';
import { instanceKey } from '../../platform/instance-key.ts';
import type { Store } from '../../platform/store/store.ts';

export interface TraceRow extends InstanceRef {
  level: number;
  /** The trace command that set the level; null if a restart did. */
  command: string | null;
  /** The key of the run that the trace was set on. */
  run: string;
  user: string;
  startedAt: string;
  revertAt: string;
  revertError: string | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    traces: TraceRow;
  }
}

/** Temporary traces, in memory and in the database. */
export class TraceStore {
  readonly #store: Store;
  readonly #rows = new Map<string, TraceRow>();

  constructor(store: Store) {
    this.#store = store;
  }

  async load(): Promise<void> {
    for (const row of await this.#store.selectFrom('traces').selectAll().execute())
      this.#rows.set(instanceKey(row), row);
  }

  all(): TraceRow[] {
    return [...this.#rows.values()];
  }

  find(ref: InstanceRef): TraceRow | undefined {
    return this.#rows.get(instanceKey(ref));
  }

  async save(row: TraceRow): Promise<void> {
    await this.#store.replaceInto('traces').values(row).execute();
    this.#rows.set(instanceKey(row), row);
  }

  async remove({ installation, id }: InstanceRef): Promise<void> {
    this.#rows.delete(instanceKey({ installation, id }));
    await this.#store
      .deleteFrom('traces')
      .where((row) => row.and({ installation, id }))
      .execute();
  }
}
