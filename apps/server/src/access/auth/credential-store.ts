import type { Grant } from '@exx/contract';
import { CompiledQuery, type Generated, type Insertable } from 'kysely';
import type { CredentialType } from '../../platform/caller.ts';
import type { Store } from '../../platform/store/store.ts';
import { UserStore } from './user-store.ts';

interface CredentialTable {
  id: Generated<number>;
  hash: string;
  type: CredentialType;
  user: string;
  name: string;
  createdAt: string;
  expiresAt: string | null;
  lastUsedAt: string | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    credentials: CredentialTable;
  }
}

/** Every request runs this query, so it is a single statement that is built only once. */
const FIND_CALLER = `select c.id, c.expiresAt, c.lastUsedAt, u.name as user, g.installation, g.role
  from credentials c join users u on u.name = c.user left join grants g on g.user = u.name
  where c.hash = ? and c.type = ? and u.disabled = 0 order by g.installation`;

interface CallerRow {
  id: number;
  expiresAt: string | null;
  lastUsedAt: string | null;
  user: string;
  installation: string | null;
  role: Grant['role'] | null;
}

/** Sessions, API tokens and one-time links, in the database. */
export class CredentialStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Resolves to the new credential's id. */
  async add(credential: Insertable<CredentialTable>): Promise<number> {
    const { id } = await this.#store
      .insertInto('credentials')
      .values(credential)
      .returning('id')
      .executeTakeFirstOrThrow();
    return id;
  }

  /** Resolves to one row for each grant of the credential's user, and to no rows if the user is disabled. */
  async findCaller(type: CredentialType, hash: string): Promise<CallerRow[]> {
    const { rows } = await this.#store.executeQuery<CallerRow>(CompiledQuery.raw(FIND_CALLER, [hash, type]));
    return rows;
  }

  list(type: CredentialType, user: string) {
    return this.#store
      .selectFrom('credentials')
      .select(['id', 'name', 'user', 'createdAt', 'expiresAt', 'lastUsedAt'])
      .where('type', '=', type)
      .where('user', '=', user)
      .orderBy('id')
      .execute();
  }

  /** The ids of all credentials of a user who signs in through a single sign-on provider. */
  async idsOfExternalUser(issuer: string, subject: string): Promise<number[]> {
    const user = this.#store
      .selectFrom('users')
      .select('name')
      .where('issuer', '=', issuer)
      .where('subject', '=', subject);
    const rows = await this.#store.selectFrom('credentials').select('id').where('user', 'in', user).execute();
    return rows.map(({ id }) => id);
  }

  async grantsById(ids: number[]): Promise<Map<number, Grant[]>> {
    const rows = await this.#store
      .selectFrom('credentials')
      .innerJoin('users', 'users.name', 'credentials.user')
      .select(['id', 'user'])
      .where('id', 'in', [...new Set(ids)])
      .where('disabled', '=', 0)
      .execute();
    const users = new UserStore(this.#store);
    return new Map(await Promise.all(rows.map(async ({ id, user }) => [id, await users.grantsOf(user)] as const)));
  }

  async setLastUsed(id: number, lastUsedAt: string): Promise<void> {
    await this.#store.updateTable('credentials').set({ lastUsedAt }).where('id', '=', id).execute();
  }

  /** Resolves to the number of credentials that were deleted. */
  async remove(ids: number[]): Promise<number> {
    const { numDeletedRows } = await this.#store.deleteFrom('credentials').where('id', 'in', ids).executeTakeFirst();
    return Number(numDeletedRows);
  }

  async removeExpired(now: string): Promise<void> {
    await this.#store.deleteFrom('credentials').where('expiresAt', '<', now).execute();
  }
}
