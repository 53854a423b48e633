import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { Grant, User } from '@exx/contract';
import { hash, verify } from '@node-rs/argon2';
import { conflict, invalid, notFound, Refusal } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import { UserStore } from './user-store.ts';

export const FIRST_USER = 'admin';
const MAX_USERS = 5000;

// The library's defaults are argon2id with 19 MiB and two passes.
const hashOf = (password: string) => hash(password.normalize('NFKC'));

type ExternalUser = { issuer: string; subject: string; name: string; grants: Grant[] };

/** Emits `changed` when what a user may do has changed. */
export class Users extends EventEmitter<{ changed: [name: string] }> {
  readonly #store: UserStore;
  #dummyHash: Promise<string> | undefined;

  constructor(store: Store) {
    super();
    this.#store = new UserStore(store);
  }

  find(name: string) {
    return this.#store.find(name);
  }

  async isEmpty(): Promise<boolean> {
    return (await this.#store.names()).length === 0;
  }

  async get(name: string): Promise<User> {
    const row = await this.find(name);
    if (!row) throw notFound('user', name);
    const { disabled, passwordHash, subject: _, ...rest } = row;
    const grants = await this.#store.grantsOf(row.name);
    return { ...rest, grants, disabled: disabled === 1, hasPassword: passwordHash !== null };
  }

  async all(): Promise<User[]> {
    return Promise.all((await this.#store.names()).map((name) => this.get(name)));
  }

  async create(name: string, grants: Grant[], origin: { password?: string; issuer?: string; subject?: string } = {}) {
    const { password, issuer, subject } = origin;
    const passwordHash = password === undefined ? null : await hashOf(password);
    await this.#store.atomically(async (store) => {
      if (await store.find(name)) {
        throw invalid({ name: `The name ${name} belongs to another user.` }, 409);
      }
      if ((await store.names()).length >= MAX_USERS) throw conflict(`The console holds ${MAX_USERS} users at most.`);
      await store.add({ name, passwordHash, issuer, subject });
      await store.replaceGrants(name, grants);
    });
  }

  async change(name: string, { grants, disabled }: { grants?: Grant[]; disabled?: boolean }): Promise<void> {
    await this.#alter(name, async (store) => {
      if (grants) await store.replaceGrants(name, grants);
      if (disabled !== undefined) await store.update(name, { disabled: disabled ? 1 : 0 });
    });
  }

  async remove(name: string): Promise<void> {
    await this.#alter(name, (store) => store.remove(name));
  }

  /**
   * Applies a change, unless it would leave the console without an administrator. Only local users count, because a
   * single sign-on provider can take a role away or be down.
   */
  async #alter(name: string, alter: (store: UserStore) => Promise<unknown>): Promise<void> {
    const before = await this.get(name);
    await this.#store.atomically(async (store) => {
      const last = await store.findLocalAdministrator();
      await alter(store);
      if (last && !(await store.findLocalAdministrator())) {
        const detail = `${last.name} is the last local administrator of all installations. Appoint another first.`;
        throw new Refusal(409, 'last-administrator', detail);
      }
    });
    this.emit('changed', before.name);
  }

  async setPassword(name: string, password: string): Promise<void> {
    const { issuer } = await this.get(name);
    if (issuer) throw conflict(`${name} signs in through ${issuer} and cannot have a password here.`);
    const passwordHash = await hashOf(password);
    await this.#store.update(name, { passwordHash });
  }

  /** Resolves to the user's name as stored. An unknown or disabled user takes as long as a wrong password. */
  async verify(name: string, password: string): Promise<string | null> {
    const user = await this.find(name);
    this.#dummyHash ??= hash(randomUUID());
    const matches = await verify(user?.passwordHash ?? (await this.#dummyHash), password.normalize('NFKC'));
    return matches && user && !user.disabled ? user.name : null;
  }

  async recordSignIn(name: string): Promise<void> {
    const lastSignInAt = new Date().toISOString();
    await this.#store.update(name, { lastSignInAt });
  }

  /**
   * Signs in a user of the single sign-on provider, and resolves to the name to issue a session for. The user is
   * identified by issuer and subject, and keeps the name from the first sign-in. A name that another user has is
   * refused (409), as is a disabled user (403).
   *
   * The grants replace the former ones. Call it even when somebody has lost all groups: the empty list ends their
   * access, and the sign-in is refused (403).
   */
  async signInExternal({ issuer, subject, name, grants }: ExternalUser): Promise<string> {
    const known = await this.#store.findExternal(issuer, subject);
    if (known) {
      const before = JSON.stringify(await this.#store.grantsOf(known.name));
      await this.#store.atomically((store) => store.replaceGrants(known.name, grants));
      if (before !== JSON.stringify(await this.#store.grantsOf(known.name))) this.emit('changed', known.name);
      if (known.disabled) throw new Refusal(403, 'user-disabled', `The user ${known.name} is disabled.`);
    }
    if (grants.length === 0) throw new Refusal(403, 'no-role', 'None of your groups has a role in this console.');
    if (!known) await this.create(name, grants, { issuer, subject });
    await this.recordSignIn(known?.name ?? name);
    return known?.name ?? name;
  }
}
