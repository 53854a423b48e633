import { createHash, randomBytes } from 'node:crypto';
import type { Agent } from '@exx/contract';
import { invalid, notFound } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import type { Installations } from '../installations/installations.ts';
import { type AgentRow, AgentStore } from './agent-store.ts';

/** An installation without an agent has one of these as its `host`, so no agent may use them as its name. */
const RESERVED = ['local', 'none'];
const REVOKED = 'was revoked';

/** Tokens and credentials are 256 random bits, so a fast hash is enough. */
const hashOf = (secret: string) => createHash('sha256').update(secret).digest('hex');

/** Invites, identifies and revokes the agents that may connect. */
export class Agents {
  /** The reason why each agent was last refused, by agent name. */
  readonly problems = new Map<string, string>();
  readonly #store: AgentStore;
  readonly #installations: Installations;

  constructor(store: Store, installations: Installations) {
    this.#store = new AgentStore(store);
    this.#installations = installations;
  }

  async load(): Promise<void> {
    for (const { name, facts, credentialHash } of await this.#store.all()) {
      const link = this.#installations.addLink(name);
      link.facts = facts && JSON.parse(facts);
      if (facts && !credentialHash) link.disconnect(REVOKED);
      else link.emit('changed');
    }
  }

  async all(): Promise<Agent[]> {
    return (await this.#store.all()).map((row) => this.#view(row));
  }

  async get(name: string): Promise<Agent> {
    const row = await this.#store.find(name);
    if (!row) throw notFound('host', name);
    return this.#view(row);
  }

  async add(name: string): Promise<void> {
    if (RESERVED.includes(name.toLowerCase())) throw invalid({ name: `"${name}" is reserved. Choose another name.` });
    if (!(await this.#store.add(name))) throw invalid({ name: `"${name}" is already a host.` }, 409);
    this.#installations.addLink(name);
  }

  async invite(name: string, validMinutes: number) {
    await this.get(name);
    const token = `exxj_${randomBytes(32).toString('base64url')}`;
    const expiresAt = new Date(Date.now() + validMinutes * 60_000).toISOString();
    await this.update(name, { tokenHash: hashOf(token), tokenExpiresAt: expiresAt });
    return { name, token, expiresAt };
  }

  /** Exchanges a valid join token for this credential. Does nothing if the token is wrong, used or expired. */
  async join(token: string, credential: string): Promise<void> {
    await this.#store.redeemToken(hashOf(token), hashOf(credential));
  }

  async identify(credential: string): Promise<string | undefined> {
    return (await this.#store.findByCredential(hashOf(credential)))?.name;
  }

  async revoke(name: string): Promise<void> {
    await this.get(name);
    await this.#store.revoke(name);
    this.problems.delete(name);
    this.#installations.link(name).disconnect(REVOKED, false);
  }

  async remove(name: string): Promise<void> {
    await this.#store.remove(name);
    this.#installations.removeLink(name);
  }

  async update(name: string, fields: Partial<AgentRow>): Promise<void> {
    await this.#store.update(name, fields);
  }

  #view({ name, credentialHash, tokenExpiresAt, lastSeen }: AgentRow): Agent {
    const { facts, outage, limitation } = this.#installations.link(name);
    const offlineState = credentialHash ? 'unreachable' : tokenExpiresAt ? 'invited' : 'revoked';
    const expired = !credentialHash && tokenExpiresAt && Date.parse(tokenExpiresAt) <= Date.now();
    return {
      name,
      state: outage ? offlineState : 'connected',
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
