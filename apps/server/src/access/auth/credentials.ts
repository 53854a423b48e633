import { createHash, randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { Grant } from '@exx/contract';
import { CompiledQuery } from 'kysely';
import type { Caller, CredentialType } from '../../platform/caller.ts';
import { notFound } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import { grantsOf } from './grants.ts';

const MINUTE = 60_000;
const HOUR = 3_600_000;
export const lifetimeMs = { session: 24 * HOUR, link: HOUR, token: null } satisfies Record<CredentialType, unknown>;

// The secrets are 256 random bits, so a fast hash is enough.
const hashOf = (secret: string) => createHash('sha256').update(secret).digest('hex');

/** Every request runs this, so it is one statement, and not built anew each time. A row for each grant. */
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

/** Sessions, API tokens and one-time links. Only their hashes are stored. */
export class Credentials extends EventEmitter<{ revoked: [ids: number[]] }> {
  readonly #store: Store;

  constructor(store: Store) {
    super();
    this.#store = store;
  }

  async issue(type: CredentialType, user: string, name = '', lifetime: number | null = lifetimeMs[type]) {
    const secret = `exxc_${randomBytes(32).toString('base64url')}`;
    const createdAt = new Date().toISOString();
    const expiresAt = lifetime === null ? null : new Date(Date.now() + lifetime).toISOString();
    await this.#store.deleteFrom('credentials').where('expiresAt', '<', createdAt).execute();
    const { id } = await this.#store
      .insertInto('credentials')
      .values({ hash: hashOf(secret), type, user, name, createdAt, expiresAt })
      .returning('id')
      .executeTakeFirstOrThrow();
    return { id, secret, createdAt, expiresAt };
  }

  async find(type: CredentialType, secret: string): Promise<Caller | null> {
    const { rows } = await this.#store.executeQuery<CallerRow>(CompiledQuery.raw(FIND_CALLER, [hashOf(secret), type]));
    const [row] = rows;
    if (!row || (row.expiresAt !== null && Date.parse(row.expiresAt) <= Date.now())) return null;
    if (type === 'token') await this.#noteUse(row);
    const grants = rows.flatMap(({ installation, role }) => (role === null ? [] : [{ installation, role }]));
    return { user: row.user, grants, credential: { id: row.id, type, expiresAt: row.expiresAt } };
  }

  async #noteUse({ id, lastUsedAt }: { id: number; lastUsedAt: string | null }): Promise<void> {
    if (lastUsedAt !== null && Math.abs(Date.now() - Date.parse(lastUsedAt)) < MINUTE) return;
    const noting = this.#store.updateTable('credentials').set({ lastUsedAt: new Date().toISOString() });
    // A full disk must not shut callers out.
    await noting
      .where('id', '=', id)
      .execute()
      .catch(() => {});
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

  /** The present grants of those credentials that still let somebody in. */
  async grantsBehind(ids: number[]): Promise<Map<number, Grant[]>> {
    const rows = await this.#store
      .selectFrom('credentials')
      .innerJoin('users', 'users.name', 'credentials.user')
      .select(['id', 'user'])
      .where('id', 'in', [...new Set(ids)])
      .where('disabled', '=', 0)
      .execute();
    return new Map(
      await Promise.all(rows.map(async ({ id, user }) => [id, await grantsOf(this.#store, user)] as const)),
    );
  }

  async revokeToken(user: string, id: string): Promise<void> {
    const token = (await this.list('token', user)).find((one) => String(one.id) === id);
    if (!token) throw notFound('token', id);
    await this.revoke([token.id]);
  }

  /** Ends a user's sessions and links, as after a change of password. */
  async signOut(user: string, keep?: number): Promise<void> {
    const open = [...(await this.list('session', user)), ...(await this.list('link', user))];
    await this.revoke(open.map(({ id }) => id).filter((id) => id !== keep));
  }

  /** Resolves to how many still existed, which lets exactly one of two racing callers use a link. */
  async revoke(ids: number[]): Promise<number> {
    const { numDeletedRows } = await this.#store.deleteFrom('credentials').where('id', 'in', ids).executeTakeFirst();
    this.emit('revoked', ids);
    return Number(numDeletedRows);
  }
}
