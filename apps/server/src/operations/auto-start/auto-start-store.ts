import type { InstanceRef } from '@exx/contract';
import type { Store } from '../../platform/store/store.ts';

/**
 * Whether the instance is meant to run. `run`: it has been running, so an exit is a crash. `stop`: someone asked it to
 * stop. `none`: neither, for example while a user is starting it.
 */
export type Intent = 'run' | 'stop' | 'none';

interface AutoStartRow extends InstanceRef {
  /** `AutoStartSettings` as JSON. */
  settings: string;
  intent: Intent;
  attempts: number;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    autoStart: AutoStartRow;
  }
}

/** Stores each instance's auto-start settings and restart count, so that both survive a restart of the console. */
export class AutoStartStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  list(): Promise<AutoStartRow[]> {
    return this.#store.selectFrom('autoStart').selectAll().execute();
  }

  async save(ref: InstanceRef, fields: Omit<AutoStartRow, keyof InstanceRef>): Promise<void> {
    await this.#store
      .insertInto('autoStart')
      .values({ ...ref, ...fields })
      .onConflict((conflict) => conflict.doUpdateSet(fields))
      .execute();
  }
}
