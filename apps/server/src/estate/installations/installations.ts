import { EventEmitter } from 'node:events';
import type { Installation } from '@exx/contract';
import { createLocalHost, type Host } from '@exx/host';
import { AgentLink, createRemoteHost } from '@exx/host/remote';
import pLimit, { type LimitFunction } from 'p-limit';
import { conflict, notFound } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import { InstallationStore } from './installation-store.ts';

const namesOf = (facts: { hostName: string; addresses: string[] }) => [facts.hostName, 'localhost', ...facts.addresses];

/** `reach`: an agent has come or gone. `saved`: an installation may be on another host now. */
export class Installations extends EventEmitter<{ reach: [host: string]; saved: [name: string] }> {
  readonly #links = new Map<string, AgentLink>();
  readonly #store: InstallationStore;
  readonly #entries = new Map<string, { installation: Installation; host: Host | null }>();
  readonly #locks = new Map<string, LimitFunction>();
  #localNames: string[] = [];

  constructor(store: Store) {
    super();
    this.#store = new InstallationStore(store);
  }

  async start(): Promise<void> {
    for (const installation of await this.#store.all()) await this.#open(installation);
  }

  all(): Installation[] {
    return [...this.#entries.values()]
      .map(({ installation }) => installation)
      .sort((a, b) => a.name.localeCompare(b.name));
  }

  has(name: string): boolean {
    return this.#entries.has(name);
  }

  get(name: string): Installation {
    return this.#entry(name).installation;
  }

  host(name: string): Host {
    const { host } = this.#entry(name);
    if (!host) throw conflict(`The installation "${name}" has no folder: it only groups observed instances.`);
    return host;
  }

  /** The names and addresses under which a broker may know the installation's host. */
  hostNames(name: string): string[] {
    return this.namesOfHost(this.get(name).host);
  }

  /** `host` is an agent's name, or `local`. */
  namesOfHost(host: string): string[] {
    const facts = this.#links.get(host)?.facts;
    return facts ? namesOf(facts) : host === 'local' ? this.#localNames : [];
  }

  /** What the installation's agent is too old for; null if nothing. */
  limitation(name: string): string | null {
    return this.#linkOf(name)?.limitation ?? null;
  }

  /** Why the installation's host cannot be reached; null while it can. */
  outage(name: string): string | null {
    return this.#linkOf(name)?.outage ?? null;
  }

  /** Undefined for the console's own. */
  timeZone(name: string): string | undefined {
    return this.#linkOf(name)?.facts?.timeZone;
  }

  links(): AgentLink[] {
    return [...this.#links.values()];
  }

  link(agent: string): AgentLink {
    const link = this.#links.get(agent);
    if (!link) throw notFound('host', agent);
    return link;
  }

  addLink(agent: string): AgentLink {
    const link = this.#links.get(agent) ?? new AgentLink(agent).on('changed', () => this.emit('reach', agent));
    this.#links.set(agent, link);
    return link;
  }

  removeLink(agent: string): void {
    this.#links.delete(agent);
  }

  /** Allows one write at a time in an installation, because the checks of each look at the other instances there. */
  withLock<Result>(installation: string, write: () => Promise<Result>): Promise<Result> {
    const { name } = this.get(installation);
    const lock = this.#locks.get(name) ?? pLimit(1);
    this.#locks.set(name, lock);
    return lock(write);
  }

  async save(installation: Installation): Promise<Installation> {
    await this.#store.save(installation);
    const former = this.#entries.get(installation.name);
    await this.#open(installation);
    this.emit('saved', installation.name);
    await former?.host?.close();
    return installation;
  }

  async remove(name: string): Promise<void> {
    const { host } = this.#entry(name);
    await this.#store.remove(name);
    this.#entries.delete(name);
    await host?.close();
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#entries.values()].map(({ host }) => host?.close()));
  }

  async #open(installation: Installation): Promise<void> {
    const { name, root, allowedFolders } = installation;
    if (root !== null && installation.host !== 'local') {
      const host = createRemoteHost(this.addLink(installation.host), { root, allowedFolders });
      return void this.#entries.set(name, { installation, host });
    }
    const host = root === null ? null : createLocalHost({ root, allowedFolders });
    if (host) this.#localNames = namesOf(await host.describe());
    this.#entries.set(name, { installation, host });
  }

  #linkOf(name: string): AgentLink | undefined {
    return this.#links.get(this.get(name).host);
  }

  #entry(name: string) {
    const loaded = this.#entries.get(name);
    if (!loaded) throw notFound('installation', name);
    return loaded;
  }
}
