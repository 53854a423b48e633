import { type Grant, highestRole, type Role } from '@exx/contract';
import type { Generated, Insertable, Selectable } from 'kysely';
import type { Store } from '../../platform/store/store.ts';

interface UserTable {
  name: string;
  passwordHash: string | null;
  disabled: Generated<0 | 1>;
  issuer: string | null;
  subject: string | null;
  lastSignInAt: string | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    users: UserTable;
    grants: { user: string; installation: string | null; role: Role };
  }
}

export type UserRow = Selectable<UserTable>;

/** Users and their grants, in the database. */
export class UserStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Runs `work` in one transaction. It must use the store that it is given, because this one waits until it ends. */
  atomically(work: (store: UserStore) => Promise<void>): Promise<void> {
    return this.#store.transaction().execute((store) => work(new UserStore(store)));
  }

  find(name: string): Promise<UserRow | undefined> {
    return this.#store.selectFrom('users').selectAll().where('name', '=', name).executeTakeFirst();
  }

  findExternal(issuer: string, subject: string): Promise<UserRow | undefined> {
    return this.#store
      .selectFrom('users')
      .selectAll()
      .where('issuer', '=', issuer)
      .where('subject', '=', subject)
      .executeTakeFirst();
  }

  /** Finds an enabled local user who administers all installations. */
  findLocalAdministrator(): Promise<{ name: string } | undefined> {
    return this.#store
      .selectFrom('users')
      .innerJoin('grants', 'grants.user', 'users.name')
      .select('name')
      .where('role', '=', 'administrator')
      .where('installation', 'is', null)
      .where('disabled', '=', 0)
      .where('issuer', 'is', null)
      .executeTakeFirst();
  }

  async names(): Promise<string[]> {
    const rows = await this.#store.selectFrom('users').select('name').orderBy('name').execute();
    return rows.map(({ name }) => name);
  }

  async add(user: Insertable<UserTable>): Promise<void> {
    await this.#store.insertInto('users').values(user).execute();
  }

  async update(
    name: string,
    fields: Partial<Pick<UserRow, 'passwordHash' | 'disabled' | 'lastSignInAt'>>,
  ): Promise<void> {
    await this.#store.updateTable('users').set(fields).where('name', '=', name).execute();
  }

  async remove(name: string): Promise<void> {
    await this.#store.deleteFrom('users').where('name', '=', name).execute();
  }

  grantsOf(user: string): Promise<Grant[]> {
    return this.#store
      .selectFrom('grants')
      .select(['installation', 'role'])
      .where('user', '=', user)
      .orderBy('installation')
      .execute();
  }

  /** Keeps only the highest of several roles for one installation. Call it inside `atomically`. */
  async replaceGrants(user: string, grants: Grant[]): Promise<void> {
    await this.#store.deleteFrom('grants').where('user', '=', user).execute();
    for (const installation of new Set(grants.map((grant) => grant.installation))) {
      const role = highestRole(grants.filter((grant) => grant.installation === installation));
      if (role) await this.#store.insertInto('grants').values({ user, installation, role }).execute();
    }
  }
}
