import type { Installation } from '@exx/contract';
import type { Store } from '../../platform/store/store.ts';

interface InstallationRow {
  name: string;
  host: string;
  root: string | null;
  /** The paths, as a JSON array. */
  allowedFolders: string;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    installations: InstallationRow;
  }
}

/** The installations, in the database. */
export class InstallationStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async all(): Promise<Installation[]> {
    const rows = await this.#store.selectFrom('installations').selectAll().execute();
    return rows.map((row) => ({ ...row, allowedFolders: JSON.parse(row.allowedFolders) }));
  }

  async save(installation: Installation): Promise<void> {
    const row = { ...installation, allowedFolders: JSON.stringify(installation.allowedFolders) };
    await this.#store
      .insertInto('installations')
      .values(row)
      .onConflict((clash) => clash.column('name').doUpdateSet(row))
      .execute();
  }

  async remove(name: string): Promise<void> {
    await this.#store.deleteFrom('installations').where('name', '=', name).execute();
  }
}
