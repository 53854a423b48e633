import { EventEmitter } from 'node:events';
import { maxConfigBytes, readConfig } from '@exx/config';
import type { Revision } from '@exx/contract';
import pLimit, { type LimitFunction } from 'p-limit';
import { notFound } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import type { Services } from '../../app/services.ts';
import { type NewRevision, RevisionStore } from './revision-store.ts';

export interface Save {
  /** Null for the console's own margins. */
  file: string | null;
  /** Null for a file that must not exist yet. */
  before: Uint8Array | null;
  after: Uint8Array;
  user: string;
  comment?: string | null;
  source?: 'saved' | 'restored' | 'rolled-back';
}

type Parts = Pick<Services, 'store' | 'vault' | 'inventory' | 'installations' | 'log'>;

/** Margins as an instance's row holds them. */
export const storedMargins = (bytes: Uint8Array) => JSON.stringify(readConfig(bytes, { format: 'properties' }).values);

/** Records every state of an instance's configuration, whoever wrote it. */
export class Revisions extends EventEmitter<{ recorded: [Entry, Revision] }> {
  readonly stored: RevisionStore;
  readonly #parts: Parts;
  readonly #queues = new Map<Entry, LimitFunction>();
  readonly #seen = new WeakMap<Entry, Entry['config']>();
  #closed = false;

  constructor(parts: Parts) {
    super();
    this.#parts = parts;
    this.stored = new RevisionStore(parts.store, parts.vault);
    parts.inventory.on('removed', (entry) => this.#queues.delete(entry));
    parts.inventory.on('changed', (entry) => {
      if (this.#closed || this.#seen.get(entry) === entry.config) return;
      this.#seen.set(entry, entry.config);
      this.catchUp(entry).catch((err: unknown) => parts.log.warn({ err, instance: entry.key }, 'No revision recorded'));
    });
  }

  /** Records the file as it is now. It is read in turn with saves, so that none of them passes for an outside edit. */
  catchUp(entry: Entry): Promise<void> {
    return this.#inTurn(entry, async () => {
      if (!this.#exists(entry)) return;
      await this.#settle(entry);
      const { configFile } = entry.row;
      const bytes = await this.#readFile(entry, configFile);
      if (bytes) await this.#recordFound(entry, configFile, bytes);
    });
  }

  /** Runs `write`, and records what it replaces and what it writes. */
  save(entry: Entry, save: Save, write: () => Promise<unknown>): Promise<void> {
    const { file, before, after, user, comment } = save;
    return this.#inTurn(entry, async () => {
      if (!this.#exists(entry)) throw notFound('instance', entry.key);
      await this.#settle(entry);
      // Not `before`: a stale save would bring old content back into the history.
      const found = file === null ? before : await this.#readFile(entry, file);
      if (found) await this.#recordFound(entry, file, found);
      const source = save.source ?? (before ? 'saved' : 'created');
      const revision = { file, source, author: user, at: new Date().toISOString(), comment: comment || null } as const;
      const number = await this.stored.add(entry.ref, revision, after, 'writing');
      try {
        await write();
      } catch (error) {
        // A write can fail after it has replaced the file.
        const now = await this.#readFile(entry, file);
        const landed = now && Buffer.compare(now, after) === 0 && !(found && Buffer.compare(found, after) === 0);
        await this.#finish(entry, number, landed ? 'written' : 'failed');
        throw error;
      }
      await this.#finish(entry, number, 'written');
    });
  }

  /** The number of the revision that the running process started with. */
  async running({ ref, run }: Entry): Promise<number | null> {
    if (!run) return null;
    const same = await this.stored.withContent(ref, run.config.bytes);
    return (same.find(({ at }) => run.startedAt === null || at <= run.startedAt) ?? same.at(-1))?.number ?? null;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#queues.values()].map((queue) => queue(() => {})));
  }

  /** Decides by the file what became of a save that the console did not see through. */
  async #settle(entry: Entry): Promise<void> {
    const save = await this.stored.unfinished(entry.ref);
    if (!save) return;
    const { number, file, bytes } = save;
    if (file === null)
      return this.#finish(entry, number, entry.row.margins === storedMargins(bytes) ? 'written' : 'failed');
    const now = await this.#readFile(entry, file);
    // After a restart, an agent connects later than this runs. The file can still tell then.
    if (!now && this.#parts.installations.outage(entry.row.installation)) return;
    if (now && bytes.equals(now)) return this.#finish(entry, number, 'written');
    const untouched = now && (await this.stored.newest(entry.ref, 'file'))?.digest === this.#parts.vault.digest(now);
    return this.#finish(entry, number, untouched ? 'failed' : 'unconfirmed');
  }

  async #finish(entry: Entry, number: number, state: 'written' | 'unconfirmed' | 'failed'): Promise<void> {
    await this.stored.finish(entry.ref, number, state);
    if (state !== 'failed') this.emit('recorded', entry, (await this.stored.read(entry.ref, number)).revision);
  }

  async #recordFound(entry: Entry, file: string | null, bytes: Uint8Array): Promise<void> {
    const { vault, installations } = this.#parts;
    const last = await this.stored.newest(entry.ref, file === null ? 'margins' : 'file');
    // Nothing but the console changes its own margins.
    if (last?.file === file && (file === null || last.digest === vault.digest(bytes))) return;
    const found: NewRevision = { file, source: 'adopted', author: null, at: new Date().toISOString(), comment: null };
    if (file !== null && last?.file === file) {
      found.source = 'outside';
      // The edit may be days old. A time that cannot be true comes from a copy or another clock.
      const facts = await installations.host(entry.row.installation).stat(file);
      const modified = facts && new Date(facts.modifiedAt).toISOString();
      if (modified && modified > last.at && modified < found.at) found.at = modified;
    }
    if (!this.#exists(entry)) return;
    const number = await this.stored.add(entry.ref, found, bytes, 'written');
    this.emit('recorded', entry, { ...found, number, unconfirmed: false });
  }

  /** Why a file cannot be read already shows as the entry's `configError`. */
  async #readFile({ row }: Entry, file: string | null): Promise<Uint8Array | null> {
    if (file === null) return null;
    return this.#parts.installations
      .host(row.installation)
      .readFile(file, maxConfigBytes)
      .catch(() => null);
  }

  #exists(entry: Entry): boolean {
    return this.#parts.inventory.find(entry.ref) === entry;
  }

  #inTurn(entry: Entry, work: () => Promise<void>): Promise<void> {
    const queue = this.#queues.get(entry) ?? pLimit(1);
    if (this.#exists(entry)) this.#queues.set(entry, queue);
    return queue(work);
  }
}
