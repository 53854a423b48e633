import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { componentId, maxConfigBytes } from '@exx/config';
import type { Failure, InstanceRef } from '@exx/contract';
import { HostUnreachable } from '@exx/host/remote';
import { conflict, invalid, messageOf, notFound } from '../../platform/errors/refusal.ts';
import type { Installations } from '../installations/installations.ts';
import type { Vault } from '../../platform/secrets/vault.ts';
import type { Store } from '../../platform/store/store.ts';
import { Entry, type LauncherReport } from './entry.ts';
import { keyOf } from '../../platform/instance-key.ts';
import { type LoadedConfig, loadConfig } from './loaded-config.ts';
import { type FormerRun, type Run, withProof } from './run.ts';
import { type InstanceRow, unsetFields } from './tables.ts';

export type NewInstance = Pick<InstanceRow, 'installation' | 'name' | 'kind'> & Partial<InstanceRow>;

/** The file that a process started with may be older than the choice of an encoding, and not fit it. */
function reread({ kind, row }: Entry, bytes: Uint8Array): LoadedConfig {
  try {
    return loadConfig(kind, bytes, row.encoding);
  } catch {
    return loadConfig(kind, bytes);
  }
}

/** The instances that the console knows, in memory and in the database. */
export class Inventory extends EventEmitter<{ changed: [Entry]; removed: [Entry] }> {
  readonly #store: Store;
  readonly #vault: Vault;
  readonly #installations: Installations;
  readonly #entries = new Map<string, Entry>();

  constructor(store: Store, vault: Vault, installations: Installations) {
    super();
    this.#store = store;
    this.#vault = vault;
    this.#installations = installations;
  }

  async load(): Promise<void> {
    for (const row of await this.#store.selectFrom('instances').selectAll().execute()) {
      const entry = new Entry(row);
      if (row.sealedRun !== null) {
        const { file, ...run } = JSON.parse(this.#vault.open(row.sealedRun)) as Omit<Run, 'config'> & { file: string };
        entry.run = { ...withProof(run), config: reread(entry, Buffer.from(file, 'base64')) };
      }
      await this.#admit(entry);
    }
  }

  all(): Entry[] {
    return [...this.#entries.values()];
  }

  find(ref: InstanceRef): Entry | undefined {
    return this.#entries.get(keyOf(ref));
  }

  get(ref: InstanceRef): Entry {
    const entry = this.find(ref);
    if (!entry) throw notFound('instance', keyOf(ref));
    return entry;
  }

  async add(instance: NewInstance): Promise<Entry> {
    const row = { ...unsetFields, ...instance, id: componentId(instance.kind, instance.name) };
    const { numInsertedOrUpdatedRows } = await this.#store
      .insertInto('instances')
      .values(row)
      .onConflict((clash) => clash.doNothing())
      .executeTakeFirst();
    if (!numInsertedOrUpdatedRows) throw invalid({ name: `${row.installation} already has ${row.id}.` }, 409);
    return this.#admit(new Entry(row));
  }

  async update(entry: Entry, fields: Partial<Omit<InstanceRow, keyof InstanceRef | 'kind'>>): Promise<void> {
    if (Object.keys(fields).length === 0) return;
    const { installation, id } = entry.ref;
    await this.#store
      .updateTable('instances')
      .set(fields)
      .where((row) => row.and({ installation, id }))
      .execute();
    entry.row = { ...entry.row, ...fields };
    // Read in two encodings, the running and the saved file would seem to differ.
    if (entry.run && fields.encoding !== undefined) entry.run.config = reread(entry, entry.run.config.bytes);
    this.#changed(entry);
  }

  /** Memory comes first: a process must be tracked even if the database cannot be written. */
  async setRun(entry: Entry, run: Run | null, failure: Failure | null = null, former?: FormerRun): Promise<void> {
    // A start that could not reach its host says nothing about the instance.
    if (failure && !run && !entry.run && this.#installations.outage(entry.row.installation)) return;
    const stored = run && { ...run, config: undefined, file: Buffer.from(run.config.bytes).toString('base64') };
    const fields = {
      sealedRun: stored && this.#vault.seal(JSON.stringify(stored)),
      failure: failure && JSON.stringify(failure),
      formerRun: JSON.stringify(
        former ?? (run && entry.formerRun ? { ...entry.formerRun, stopped: false } : entry.formerRun),
      ),
    };
    entry.run = run;
    entry.row = { ...entry.row, ...fields };
    this.#changed(entry);
    await this.update(entry, fields);
  }

  /** Drops one thing that is remembered of its last run. */
  async forget(entry: Entry, part: 'stopped' | 'foreignStart'): Promise<void> {
    if (!entry.formerRun?.[part]) return;
    await this.update(entry, { formerRun: JSON.stringify({ ...entry.formerRun, [part]: undefined }) });
  }

  setLauncherReport(entry: Entry, report: LauncherReport | null): void {
    if (isDeepStrictEqual(entry.launcherReport, report)) return;
    entry.launcherReport = report;
    this.#changed(entry);
  }

  setTransition(entry: Entry, transition: Entry['transition']): void {
    entry.transition = transition;
    this.#changed(entry);
  }

  /** Reads the config file now; the instance's state follows what was read. */
  async readConfig(entry: Entry): Promise<LoadedConfig> {
    const { configFile, installation, id } = entry.row;
    if (configFile === null) throw conflict(`${id} is observed: the console has no config file for it.`);
    try {
      const bytes = await this.#installations.host(installation).readFile(configFile, maxConfigBytes);
      entry.config = loadConfig(entry.kind, bytes, entry.row.encoding);
      entry.configError = null;
      return entry.config;
    } catch (error) {
      if (error instanceof HostUnreachable) {
        entry.configStamp = '';
        throw error;
      }
      entry.config = null;
      entry.configError = messageOf(error);
      throw error;
    } finally {
      this.#changed(entry);
    }
  }

  /** Notices edits made outside the console. A failure shows as the entry's `configError`. */
  async refreshConfig(entry: Entry): Promise<void> {
    const { configFile, installation, encoding } = entry.row;
    if (configFile === null) {
      if (!entry.configStamp) return;
      // An observed instance has given up its member.
      Object.assign(entry, { config: null, configError: null, configStamp: '' });
      return this.#changed(entry);
    }
    if (this.#installations.outage(installation)) return;
    const facts = await this.#installations
      .host(installation)
      .stat(configFile)
      .catch(() => null);
    const stamp = `${configFile} ${encoding} ${facts?.size} ${facts?.modifiedAt}`;
    if (stamp === entry.configStamp && entry.config) return;
    entry.configStamp = stamp;
    await this.readConfig(entry).catch(() => null);
  }

  async remove(entry: Entry): Promise<void> {
    await this.#store
      .deleteFrom('instances')
      .where((row) => row.and(entry.ref))
      .execute();
    this.#entries.delete(entry.key);
    this.emit('removed', entry);
  }

  async #admit(entry: Entry): Promise<Entry> {
    await this.refreshConfig(entry);
    this.#entries.set(entry.key, entry);
    this.#changed(entry);
    return entry;
  }

  #changed(entry: Entry): void {
    entry.derive();
    if (this.#entries.get(entry.key) === entry) this.emit('changed', entry);
  }
}
