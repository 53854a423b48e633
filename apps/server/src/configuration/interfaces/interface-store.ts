import type { InterfaceService } from '@exx/contract';
import type { Store } from '../../platform/store/store.ts';

export interface VersionRow {
  name: string;
  version: number;
  at: string;
  user: string;
  /** The installation that the file was imported from; null for an upload. */
  installation: string | null;
  path: string | null;
  /** Decoded, with plain line ends. */
  text: string;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    interfaces: { name: string };
    interfaceVersions: VersionRow;
    interfaceServices: { name: string; broker: string; address: string };
  }
}

/** Stores every version of the IDL files, and the services that each file is attached to. */
export class InterfaceStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  listNewestVersions() {
    return this.#store
      .selectFrom('interfaceVersions')
      .select(({ fn }) => ['name', fn.max('version').as('version')])
      .groupBy('name')
      .execute();
  }

  /** Lists the versions of all files without their text, highest version number first. */
  listVersions() {
    return this.#store
      .selectFrom('interfaceVersions')
      .select(['name', 'version', 'at', 'user', 'installation', 'path'])
      .orderBy('version', 'desc')
      .execute();
  }

  async findText(name: string, version: number): Promise<string | undefined> {
    const query = this.#store.selectFrom('interfaceVersions').select('text');
    return (await query.where((row) => row.and({ name, version })).executeTakeFirst())?.text;
  }

  async addVersion(row: VersionRow, { isNewFile }: { isNewFile: boolean }): Promise<void> {
    await this.#store.transaction().execute(async (transaction) => {
      if (isNewFile) await transaction.insertInto('interfaces').values({ name: row.name }).execute();
      await transaction.insertInto('interfaceVersions').values(row).execute();
    });
  }

  async remove(name: string): Promise<void> {
    await this.#store.deleteFrom('interfaces').where('name', '=', name).execute();
  }

  listServices() {
    return this.#store.selectFrom('interfaceServices').selectAll().orderBy('address').execute();
  }

  async attachService(name: string, service: InterfaceService): Promise<void> {
    await this.#store
      .insertInto('interfaceServices')
      .values({ name, ...service })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  /** Returns false if the service was not attached. */
  async detachService(name: string, service: InterfaceService): Promise<boolean> {
    const { numDeletedRows } = await this.#store
      .deleteFrom('interfaceServices')
      .where((row) => row.and({ name, ...service }))
      .executeTakeFirst();
    return numDeletedRows > 0;
  }
}
