import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { Grant, User } from '@exx/contract';
import { hash, verify } from '@node-rs/argon2';
import { conflict, invalid, notFound, Refusal } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import { grantsOf, keepAnAdministrator, replaceGrants } from './grants.ts';

export const FIRST_USER = 'admin';
const MAX_USERS = 5000;

// The library's defaults are argon2id with 19 MiB and two passes.
const hashOf = (password: string) => hash(password.normalize('NFKC'));

type External = { issuer: string; subject: string; name: string; grants: Grant[] };

/** Emits `changed` when what a user may do has changed. */
export class Users extends EventEmitter<{ changed: [name: string] }> {
  readonly #store: Store;
  #decoy: Promise<string> | undefined;

  constructor(store: Store) {
    super();
    this.#store = store;
  }

  find(name: string) {
    return this.#store.selectFrom('users').selectAll().where('name', '=', name).executeTakeFirst();
  }

  async get(name: string): Promise<User> {
    const row = await this.find(name);
    if (!row) throw notFound('user', name);
    const { disabled, passwordHash, subject: _, ...rest } = row;
    const grants = await grantsOf(this.#store, row.name);
    return { ...rest, grants, disabled: disabled === 1, hasPassword: passwordHash !== null };
  }

  async all(): Promise<User[]> {
    const rows = await this.#store.selectFrom('users').select('name').orderBy('name').execute();
    return Promise.all(rows.map(({ name }) => this.get(name)));
  }

  async create(name: string, grants: Grant[], origin: { password?: string; issuer?: string; subject?: string } = {}) {
    const { password, issuer, subject } = origin;
    const passwordHash = password === undefined ? null : await hashOf(password);
    await this.#store.transaction().execute(async (store) => {
      const names = store.selectFrom('users').select('name');
      if (await names.where('name', '=', name).executeTakeFirst()) {
        throw invalid({ name: `The name ${name} belongs to another user.` }, 409);
      }
      if ((await names.execute()).length >= MAX_USERS) throw conflict(`The console holds ${MAX_USERS} users at most.`);
      await store.insertInto('users').values({ name, passwordHash, issuer, subject }).execute();
      await replaceGrants(store, name, grants);
    });
  }

  async change(name: string, { grants, disabled }: { grants?: Grant[]; disabled?: boolean }): Promise<void> {
    await this.#alter(name, async (store) => {
      if (grants) await replaceGrants(store, name, grants);
      if (disabled === undefined) return;
      await store
        .updateTable('users')
        .set({ disabled: disabled ? 1 : 0 })
        .where('name', '=', name)
        .execute();
    });
  }

  async remove(name: string): Promise<void> {
    await this.#alter(name, (store) => store.deleteFrom('users').where('name', '=', name).execute());
  }

  async #alter(name: string, alter: (store: Store) => Promise<unknown>): Promise<void> {
    const before = await this.get(name);
    await this.#store.transaction().execute((store) => keepAnAdministrator(store, () => alter(store)));
    this.emit('changed', before.name);
  }

  async setPassword(name: string, password: string): Promise<void> {
    const { issuer } = await this.get(name);
    if (issuer) throw conflict(`${name} signs in through ${issuer} and cannot have a password here.`);
    const passwordHash = await hashOf(password);
    await this.#store.updateTable('users').set({ passwordHash }).where('name', '=', name).execute();
  }

  /** Resolves to the user's name as stored. An unknown or disabled user takes as long as a wrong password. */
  async verify(name: string, password: string): Promise<string | null> {
    const user = await this.find(name);
    this.#decoy ??= hash(randomUUID());
    const matches = await verify(user?.passwordHash ?? (await this.#decoy), password.normalize('NFKC'));
    return matches && user && !user.disabled ? user.name : null;
  }

  async noteSignIn(name: string): Promise<void> {
    const lastSignInAt = new Date().toISOString();
    await this.#store.updateTable('users').set({ lastSignInAt }).where('name', '=', name).execute();
  }

  /**
   * Resolves to the name to issue a session for. The user is known by issuer and subject and keeps the first name;
   * a name that another user has is refused (409), as is a disabled user (403). The grants replace the former ones,
   * so call it with none too, for somebody who has lost all groups: that ends their access, and is refused (403).
   */
  async signInExternal({ issuer, subject, name, grants }: External): Promise<string> {
    const users = this.#store.selectFrom('users').selectAll();
    const known = await users.where('issuer', '=', issuer).where('subject', '=', subject).executeTakeFirst();
    if (known) {
      const before = JSON.stringify(await grantsOf(this.#store, known.name));
      await this.#store.transaction().execute((store) => replaceGrants(store, known.name, grants));
      if (before !== JSON.stringify(await grantsOf(this.#store, known.name))) this.emit('changed', known.name);
      if (known.disabled) throw new Refusal(403, 'user-disabled', `The user ${known.name} is disabled.`);
    }
    if (grants.length === 0) throw new Refusal(403, 'no-role', 'None of your groups has a role in this console.');
    if (!known) await this.create(name, grants, { issuer, subject });
    await this.noteSignIn(known?.name ?? name);
    return known?.name ?? name;
  }
}
