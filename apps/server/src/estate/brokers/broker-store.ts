import type { Store } from '../../platform/store/store.ts';

export interface BrokerRow {
  name: string;
  brokerId: string;
  transport: 'stub' | 'sandbox';
  agent: string | null;
  stubLibrary: string | null;
  user: string;
  sealedPassword: string | null;
  sealedSslParameters: string | null;
  pollWatchedMs: number;
  pollIdleMs: number;
  /** The error (JSON) with which the credentials were refused; kept so that a restart does not retry them. */
  refusal: string | null;
  readOnly: 0 | 1;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    brokers: BrokerRow;
  }
}

/** The connection settings of the brokers, in the database. */
export class BrokerStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  all(): Promise<BrokerRow[]> {
    return this.#store.selectFrom('brokers').selectAll().execute();
  }

  async save(row: BrokerRow): Promise<void> {
    await this.#store
      .insertInto('brokers')
      .values(row)
      .onConflict((clash) => clash.column('name').doUpdateSet(row))
      .execute();
  }

  async setReadOnly(name: string, readOnly: BrokerRow['readOnly']): Promise<void> {
    await this.#store.updateTable('brokers').set({ readOnly }).where('name', '=', name).execute();
  }

  async remove(name: string): Promise<void> {
    await this.#store.deleteFrom('brokers').where('name', '=', name).execute();
  }
}
