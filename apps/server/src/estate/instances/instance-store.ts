import type { InstanceRef } from '@exx/contract';
import type { Store } from '../../platform/store/store.ts';
import type { InstanceRow } from './tables.ts';

export type InstanceChanges = Partial<Omit<InstanceRow, keyof InstanceRef | 'kind'>>;

/** The instances, in the database. */
export class InstanceStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  all(): Promise<InstanceRow[]> {
    return this.#store.selectFrom('instances').selectAll().execute();
  }

  /** Resolves to false if the installation already has an instance with this id. */
  async add(row: InstanceRow): Promise<boolean> {
    const { numInsertedOrUpdatedRows } = await this.#store
      .insertInto('instances')
      .values(row)
      .onConflict((clash) => clash.doNothing())
      .executeTakeFirst();
    return Boolean(numInsertedOrUpdatedRows);
  }

  async update({ installation, id }: InstanceRef, fields: InstanceChanges): Promise<void> {
    await this.#store
      .updateTable('instances')
      .set(fields)
      .where((row) => row.and({ installation, id }))
      .execute();
  }

  async remove({ installation, id }: InstanceRef): Promise<void> {
    await this.#store
      .deleteFrom('instances')
      .where((row) => row.and({ installation, id }))
      .execute();
  }
}
