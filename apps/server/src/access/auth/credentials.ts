import { createHash, randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { Grant } from '@exx/contract';
import type { Caller, CredentialType } from '../../platform/caller.ts';
import { notFound } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import { CredentialStore } from './credential-store.ts';

const MINUTE = 60_000;
const HOUR = 3_600_000;
export const lifetimeMs = { session: 24 * HOUR, link: HOUR, token: null } satisfies Record<CredentialType, unknown>;

// The secrets are 256 random bits, so a fast hash is enough.
const hashOf = (secret: string) => createHash('sha256').update(secret).digest('hex');

/** Sessions, API tokens and one-time links. Only their hashes are stored. */
export class Credentials extends EventEmitter<{ revoked: [ids: number[]] }> {
  readonly #store: CredentialStore;

  constructor(store: Store) {
    super();
    this.#store = new CredentialStore(store);
  }

  async issue(type: CredentialType, user: string, name = '', lifetime: number | null = lifetimeMs[type]) {
    const secret = `exxc_${randomBytes(32).toString('base64url')}`;
    const createdAt = new Date().toISOString();
    const expiresAt = lifetime === null ? null : new Date(Date.now() + lifetime).toISOString();
    await this.#store.removeExpired(createdAt);
    const id = await this.#store.add({ hash: hashOf(secret), type, user, name, createdAt, expiresAt });
    return { id, secret, createdAt, expiresAt };
  }

  async find(type: CredentialType, secret: string): Promise<Caller | null> {
    const rows = await this.#store.findCaller(type, hashOf(secret));
    const [row] = rows;
    if (!row || (row.expiresAt !== null && Date.parse(row.expiresAt) <= Date.now())) return null;
    if (type === 'token') await this.#recordUse(row);
    const grants = rows.flatMap(({ installation, role }) => (role === null ? [] : [{ installation, role }]));
    return { user: row.user, grants, credential: { id: row.id, type, expiresAt: row.expiresAt } };
  }

  async #recordUse({ id, lastUsedAt }: { id: number; lastUsedAt: string | null }): Promise<void> {
    if (lastUsedAt !== null && Math.abs(Date.now() - Date.parse(lastUsedAt)) < MINUTE) return;
    // A failed write is ignored, so that a full disk does not lock callers out.
    await this.#store.setLastUsed(id, new Date().toISOString()).catch(() => {});
  }

  list(type: CredentialType, user: string) {
    return this.#store.list(type, user);
  }

  /** The current grants for each credential id. Revoked credentials and those of disabled users are left out. */
  grantsById(ids: number[]): Promise<Map<number, Grant[]>> {
    return this.#store.grantsById(ids);
  }

  async revokeToken(user: string, id: string): Promise<void> {
    const token = (await this.list('token', user)).find((one) => String(one.id) === id);
    if (!token) throw notFound('token', id);
    await this.revoke([token.id]);
  }

  /** Ends a user's sessions and links, as after a change of password. */
  async signOut(user: string, exceptId?: number): Promise<void> {
    const open = [...(await this.list('session', user)), ...(await this.list('link', user))];
    await this.revoke(open.map(({ id }) => id).filter((id) => id !== exceptId));
  }

  /** Revokes the sessions, links and tokens of a user who signs in through a single sign-on provider. */
  async revokeAllOfExternalUser(issuer: string, subject: string): Promise<void> {
    const ids = await this.#store.idsOfExternalUser(issuer, subject);
    if (ids.length > 0) await this.revoke(ids);
  }

  /** Resolves to the number of credentials deleted. If two callers race to use one link, only one of them gets 1. */
  async revoke(ids: number[]): Promise<number> {
    const revoked = await this.#store.remove(ids);
    this.emit('revoked', ids);
    return revoked;
  }
}
