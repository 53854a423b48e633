import type { InstanceRef, MappingChange } from '@exx/contract';
import type { Store } from '../../platform/store/store.ts';

export interface MappingChangeRow extends InstanceRef, Omit<MappingChange, 'confirmed'> {
  confirmed: 0 | 1;
  /** The bytes in base64; null if there was no file. */
  formerContent: string | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    mappingChanges: MappingChangeRow;
  }
}

/** Stores the recent changes to mapping files with the content that each replaced, so that they can be undone. */
export class MappingChangeStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Lists an instance's changes without their content, newest first. */
  async list(ref: InstanceRef): Promise<MappingChange[]> {
    const rows = await this.#selectQuery(ref)
      .select(['revision', 'action', 'name', 'path', 'user', 'at', 'before', 'after', 'verdict', 'confirmed'])
      .orderBy('revision', 'desc')
      .execute();
    return rows.map((row) => ({ ...row, confirmed: row.confirmed === 1 }));
  }

  find(ref: InstanceRef, revision: number): Promise<MappingChangeRow | undefined> {
    return this.#selectQuery(ref).where('revision', '=', revision).selectAll().executeTakeFirst();
  }

  async add(row: MappingChangeRow): Promise<void> {
    await this.#store.insertInto('mappingChanges').values(row).execute();
  }

  async confirm(ref: InstanceRef, revision: number): Promise<void> {
    await this.#store
      .updateTable('mappingChanges')
      .set({ confirmed: 1 })
      .where((row) => row.and({ ...ref, revision }))
      .execute();
  }

  async remove(ref: InstanceRef, revision: number): Promise<void> {
    await this.#deleteQuery(ref).where('revision', '=', revision).execute();
  }

  async removeUpTo(ref: InstanceRef, revision: number): Promise<void> {
    await this.#deleteQuery(ref).where('revision', '<=', revision).execute();
  }

  #selectQuery(ref: InstanceRef) {
    return this.#store.selectFrom('mappingChanges').where((row) => row.and(ref));
  }

  #deleteQuery(ref: InstanceRef) {
    return this.#store.deleteFrom('mappingChanges').where((row) => row.and(ref));
  }
}
