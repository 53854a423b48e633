import type { DeletedFile } from '@exx/contract';
import type { Generated, Insertable, Selectable } from 'kysely';
import type { Store } from '../../platform/store/store.ts';

interface DeletedFileRow extends Omit<DeletedFile, 'id'> {
  id: Generated<number>;
  installation: string;
  mode: number;
  sealedContent: string;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    deletedFiles: DeletedFileRow;
  }
}

/** Stores copies of the config files that were deleted with their instances. */
export class DeletedFileStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Lists the newest first, without their content. */
  list(installation: string): Promise<DeletedFile[]> {
    return this.#select(installation)
      .select(['id', 'path', 'instance', 'user', 'deletedAt'])
      .orderBy('id', 'desc')
      .execute();
  }

  find(installation: string, id: number): Promise<Selectable<DeletedFileRow> | undefined> {
    return this.#select(installation).selectAll().where('id', '=', id).executeTakeFirst();
  }

  /** Resolves to the id of the copy. */
  async add(row: Insertable<DeletedFileRow>): Promise<number> {
    const { id } = await this.#store.insertInto('deletedFiles').values(row).returning('id').executeTakeFirstOrThrow();
    return id;
  }

  async remove(id: number): Promise<void> {
    await this.#store.deleteFrom('deletedFiles').where('id', '=', id).execute();
  }

  async keepNewest(installation: string, count: number): Promise<void> {
    const firstDropped = await this.#select(installation)
      .select('id')
      .orderBy('id', 'desc')
      .limit(1)
      .offset(count)
      .executeTakeFirst();
    if (!firstDropped) return;
    await this.#store
      .deleteFrom('deletedFiles')
      .where('installation', '=', installation)
      .where('id', '<=', firstDropped.id)
      .execute();
  }

  #select(installation: string) {
    return this.#store.selectFrom('deletedFiles').where('installation', '=', installation);
  }
}
