import { EventEmitter } from 'node:events';
import { maxConfigBytes, readConfig } from '@exx/config';
import type { Revision } from '@exx/contract';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Logger } from 'pino';
import type { Installations } from '../../estate/installations/installations.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Inventory } from '../../estate/instances/inventory.ts';
import { notFound } from '../../platform/errors/refusal.ts';
import type { Vault } from '../../platform/secrets/vault.ts';
import type { Store } from '../../platform/store/store.ts';
import { type NewRevision, RevisionStore } from './revision-store.ts';

interface RevisionLogServices {
  installations: Installations;
  inventory: Inventory;
  log: Logger;
  store: Store;
  vault: Vault;
}

export interface ConfigSave {
  /** Null for the console's own margins. */
  file: string | null;
  /** Null for a file that must not exist yet. */
  before: Uint8Array | null;
  after: Uint8Array;
  user: string;
  comment?: string | null;
  source?: 'saved' | 'restored' | 'rolled-back';
}

type Parts = Pick<RevisionLogServices, 'store' | 'vault' | 'inventory' | 'installations' | 'log'>;

/** Margins as an instance's row holds them. */
export const storedMargins = (bytes: Uint8Array) => JSON.stringify(readConfig(bytes, { format: 'properties' }).values);

/** Records every state of an instance's configuration, whoever wrote it. */
export class Revisions extends EventEmitter<{ recorded: [InstanceState, Revision] }> {
  readonly stored: RevisionStore;
  readonly #parts: Parts;
  readonly #queues = new Map<InstanceState, LimitFunction>();
  readonly #seen = new WeakMap<InstanceState, InstanceState['config']>();
  #closed = false;

  constructor(parts: Parts) {
    super();
    this.#parts = parts;
    this.stored = new RevisionStore(parts.store, parts.vault);
    parts.inventory.on('removed', (instance) => this.#queues.delete(instance));
    parts.inventory.on('changed', (instance) => {
      if (this.#closed || this.#seen.get(instance) === instance.config) return;
      this.#seen.set(instance, instance.config);
      this.catchUp(instance).catch((err: unknown) =>
        parts.log.warn({ err, instance: instance.key }, 'No revision recorded'),
      );
    });
  }

  /** Records the file as it is now. It is read in turn with saves, so that none of them passes for an outside edit. */
  catchUp(instance: InstanceState): Promise<void> {
    return this.#inTurn(instance, async () => {
      if (!this.#exists(instance)) return;
      await this.#settle(instance);
      const { configFile } = instance.row;
      const bytes = await this.#readFile(instance, configFile);
      if (bytes) await this.#recordFound(instance, configFile, bytes);
    });
  }

  /** Runs `write`, and records what it replaces and what it writes. */
  save(instance: InstanceState, save: ConfigSave, write: () => Promise<unknown>): Promise<void> {
    const { file, before, after, user, comment } = save;
    return this.#inTurn(instance, async () => {
      if (!this.#exists(instance)) throw notFound('instance', instance.key);
      await this.#settle(instance);
      // Not `before`: a stale save would bring old content back into the history.
      const found = file === null ? before : await this.#readFile(instance, file);
      if (found) await this.#recordFound(instance, file, found);
      const source = save.source ?? (before ? 'saved' : 'created');
      const revision = { file, source, author: user, at: new Date().toISOString(), comment: comment || null } as const;
      const number = await this.stored.add(instance.ref, revision, after, 'writing');
      try {
        await write();
      } catch (error) {
        // A write can fail after it has replaced the file.
        const now = await this.#readFile(instance, file);
        const landed = now && Buffer.compare(now, after) === 0 && !(found && Buffer.compare(found, after) === 0);
        await this.#finish(instance, number, landed ? 'written' : 'failed');
        throw error;
      }
      await this.#finish(instance, number, 'written');
    });
  }

  /** The number of the revision that the running process started with. */
  async running({ ref, run }: InstanceState): Promise<number | null> {
    if (!run) return null;
    const same = await this.stored.withContent(ref, run.config.bytes);
    return (same.find(({ at }) => run.startedAt === null || at <= run.startedAt) ?? same.at(-1))?.number ?? null;
  }

  async stop(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#queues.values()].map((queue) => queue(() => {})));
  }

  /** Decides by the file what became of a save that the console did not see through. */
  async #settle(instance: InstanceState): Promise<void> {
    const save = await this.stored.unfinished(instance.ref);
    if (!save) return;
    const { number, file, bytes } = save;
    if (file === null)
      return this.#finish(instance, number, instance.row.margins === storedMargins(bytes) ? 'written' : 'failed');
    const now = await this.#readFile(instance, file);
    // After a restart, an agent connects later than this runs. The file can still tell then.
    if (!now && this.#parts.installations.outage(instance.row.installation)) return;
    if (now && bytes.equals(now)) return this.#finish(instance, number, 'written');
    const untouched = now && (await this.stored.newest(instance.ref, 'file'))?.digest === this.#parts.vault.digest(now);
    return this.#finish(instance, number, untouched ? 'failed' : 'unconfirmed');
  }

  async #finish(instance: InstanceState, number: number, state: 'written' | 'unconfirmed' | 'failed'): Promise<void> {
    await this.stored.finish(instance.ref, number, state);
    if (state !== 'failed') this.emit('recorded', instance, (await this.stored.read(instance.ref, number)).revision);
  }

  async #recordFound(instance: InstanceState, file: string | null, bytes: Uint8Array): Promise<void> {
    const { vault, installations } = this.#parts;
    const last = await this.stored.newest(instance.ref, file === null ? 'margins' : 'file');
    // Nothing but the console changes its own margins.
    if (last?.file === file && (file === null || last.digest === vault.digest(bytes))) return;
    const found: NewRevision = { file, source: 'adopted', author: null, at: new Date().toISOString(), comment: null };
    if (file !== null && last?.file === file) {
      found.source = 'outside';
      // The edit may be days old. A time that cannot be true comes from a copy or another clock.
      const facts = await installations.host(instance.row.installation).stat(file);
      const modified = facts && new Date(facts.modifiedAt).toISOString();
      if (modified && modified > last.at && modified < found.at) found.at = modified;
    }
    if (!this.#exists(instance)) return;
    const number = await this.stored.add(instance.ref, found, bytes, 'written');
    this.emit('recorded', instance, { ...found, number, unconfirmed: false });
  }

  /** Why a file cannot be read already shows as the entry's `configError`. */
  async #readFile({ row }: InstanceState, file: string | null): Promise<Uint8Array | null> {
    if (file === null) return null;
    return this.#parts.installations
      .host(row.installation)
      .readFile(file, maxConfigBytes)
      .catch(() => null);
  }

  #exists(instance: InstanceState): boolean {
    return this.#parts.inventory.find(instance.ref) === instance;
  }

  #inTurn(instance: InstanceState, work: () => Promise<void>): Promise<void> {
    const queue = this.#queues.get(instance) ?? pLimit(1);
    if (this.#exists(instance)) this.#queues.set(instance, queue);
    return queue(work);
  }
}
