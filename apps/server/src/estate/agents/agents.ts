import { createHash, randomBytes } from 'node:crypto';
import type { Agent } from '@exx/contract';
import { invalid, notFound } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import type { Installations } from '../installations/installations.ts';
import type { AgentRow } from './tables.ts';

/** What an installation's `host` says when it has no agent. */
const RESERVED = ['local', 'none'];
const REVOKED = 'was revoked';
const NO_TOKEN = { tokenHash: null, tokenExpiresAt: null };

/** Tokens and credentials are 256 random bits, so a fast hash is enough. */
const hashOf = (secret: string) => createHash('sha256').update(secret).digest('hex');

/** Which agents may connect. */
export class Agents {
  /** Why an agent was last turned away. */
  readonly problems = new Map<string, string>();
  readonly #store: Store;
  readonly #installations: Installations;

  constructor(store: Store, installations: Installations) {
    this.#store = store;
    this.#installations = installations;
  }

  async load(): Promise<void> {
    for (const { name, facts, credentialHash } of await this.#rows().execute()) {
      const link = this.#installations.addLink(name);
      link.facts = facts && JSON.parse(facts);
      if (facts && !credentialHash) link.disconnect(REVOKED);
      else link.emit('changed');
    }
  }

  async all(): Promise<Agent[]> {
    return (await this.#rows().orderBy('name').execute()).map((row) => this.#view(row));
  }

  async get(name: string): Promise<Agent> {
    const row = await this.#rows().where('name', '=', name).executeTakeFirst();
    if (!row) throw notFound('host', name);
    return this.#view(row);
  }

  async add(name: string): Promise<void> {
    if (RESERVED.includes(name.toLowerCase())) throw invalid({ name: `"${name}" is reserved. Choose another name.` });
    const { numInsertedOrUpdatedRows } = await this.#store
      .insertInto('agents')
      .values({ name })
      .onConflict((clash) => clash.doNothing())
      .executeTakeFirst();
    if (!numInsertedOrUpdatedRows) throw invalid({ name: `"${name}" is already a host.` }, 409);
    this.#installations.addLink(name);
  }

  async invite(name: string, validMinutes: number) {
    await this.get(name);
    const token = `exxj_${randomBytes(32).toString('base64url')}`;
    const expiresAt = new Date(Date.now() + validMinutes * 60_000).toISOString();
    await this.update(name, { tokenHash: hashOf(token), tokenExpiresAt: expiresAt });
    return { name, token, expiresAt };
  }

  /** Spends the token, if it is still good, on this credential. One statement, so that two agents cannot both win. */
  async join(token: string, credential: string): Promise<void> {
    await this.#store
      .updateTable('agents')
      .set({ credentialHash: hashOf(credential), ...NO_TOKEN })
      .where('tokenHash', '=', hashOf(token))
      .where('tokenExpiresAt', '>', new Date().toISOString())
      .execute();
  }

  async identify(credential: string): Promise<string | undefined> {
    return (await this.#rows().where('credentialHash', '=', hashOf(credential)).executeTakeFirst())?.name;
  }

  async revoke(name: string): Promise<void> {
    await this.get(name);
    await this.update(name, { credentialHash: null, ...NO_TOKEN });
    this.problems.delete(name);
    this.#installations.link(name).disconnect(REVOKED, false);
  }

  async remove(name: string): Promise<void> {
    await this.#store.deleteFrom('agents').where('name', '=', name).execute();
    this.#installations.removeLink(name);
  }

  async update(name: string, fields: Partial<AgentRow>): Promise<void> {
    await this.#store.updateTable('agents').set(fields).where('name', '=', name).execute();
  }

  #rows() {
    return this.#store.selectFrom('agents').selectAll();
  }

  #view({ name, credentialHash, tokenExpiresAt, lastSeen }: AgentRow): Agent {
    const { facts, outage, limitation } = this.#installations.link(name);
    const absent = credentialHash ? 'unreachable' : tokenExpiresAt ? 'invited' : 'revoked';
    const expired = !credentialHash && tokenExpiresAt && Date.parse(tokenExpiresAt) <= Date.now();
    return {
      name,
      state: outage ? absent : 'connected',
      problem: expired ? 'Its token has expired.' : (this.problems.get(name) ?? null),
      limitation,
      lastSeen: outage ? lastSeen : new Date().toISOString(),
      hostName: facts?.hostName ?? null,
      version: facts?.version ?? null,
      folders: facts?.folders ?? [],
      stub: facts?.stub ?? null,
    };
  }
}
