import type { AccountingBadRow, AccountingImport } from '@exx/contract';
import pLimit from 'p-limit';
import type { Logger } from 'pino';
import { conflict, messageOf, notFound } from '../../platform/errors/refusal.ts';
import { type Ledger, sizeOf } from './accounting-store.ts';
import type { ReadTask, Requests } from './read-accounting.ts';
import { readInThread } from './read-in-thread.ts';

const MAX_IMPORTS = 5000;
const MAX_OPEN = 8;
const MAX_STORED_BYTES = 2 * 2 ** 30;
const PIECE_BYTES = 262_144;
const STOPPED = 'The console stopped during the import. Import the file again.';
const NOTHING = { rows: 0, duplicateRows: 0, firstHour: null, lastHour: null };

export type ReadPiece = (from: number, maxBytes: number) => Promise<Uint8Array>;
type NewImport = Pick<AccountingImport, 'installation' | 'origin' | 'file' | 'timeZone' | 'startedBy' | 'size'>;

export const isOpen = ({ state }: AccountingImport) => ['uploading', 'queued', 'reading'].includes(state);

/** Imports run one after another, so that each knows the rows of all before it. */
export class Imports {
  readonly #ledger: Ledger;
  readonly #log: Logger;
  readonly #entries = new Map<number, AccountingImport>();
  readonly #runs = new Map<number, { stop: AbortController; ended: Promise<void> }>();
  readonly #inTurn = pLimit(1);

  constructor(ledger: Ledger, log: Logger) {
    this.#ledger = ledger;
    this.#log = log;
  }

  async load(): Promise<void> {
    for (const entry of await this.#ledger.all()) {
      this.#entries.set(entry.id, entry);
      if (isOpen(entry)) await this.abandon(entry, STOPPED);
      else if (entry.state !== 'done') await this.#ledger.dropParts(entry.id);
    }
  }

  all(): AccountingImport[] {
    return [...this.#entries.values()].reverse();
  }

  get({ installation, id }: { installation: string; id: string }): AccountingImport {
    const entry = this.#entries.get(Number(id));
    if (entry?.installation !== installation) throw notFound('accounting import', id);
    return entry;
  }

  async add(facts: NewImport): Promise<AccountingImport> {
    if (this.#entries.size >= MAX_IMPORTS) throw conflict(`${MAX_IMPORTS} imports are kept at most. Delete old ones.`);
    if (this.all().filter(isOpen).length >= MAX_OPEN)
      throw conflict(`${MAX_OPEN} imports are under way. Wait for one, or cancel it.`);
    const state = facts.origin === 'upload' ? 'uploading' : 'queued';
    const blank = { ...NOTHING, position: 0, badRows: 0, problem: null, unfinishedLine: null, format: null };
    const entry = await this.#ledger.add({ ...facts, ...blank, state, startedAt: new Date().toISOString() });
    this.#entries.set(entry.id, entry);
    return entry;
  }

  /** Resolves when the import has ended, however it did. */
  run(entry: AccountingImport, task: ReadTask, read: ReadPiece): Promise<void> {
    Object.assign(entry, { state: 'queued', position: 0 });
    const stop = new AbortController();
    const ended = this.#inTurn(async () => {
      if (entry.state !== 'queued') return;
      await this.#read(entry, task, read, stop.signal).catch((error) =>
        this.#fail(entry, stop.signal.aborted ? stop.signal.reason : messageOf(error)),
      );
    })
      .catch((err) => this.#log.error({ err }, 'An accounting import could not be cleaned up.'))
      .finally(() => this.#runs.delete(entry.id));
    this.#runs.set(entry.id, { stop, ended });
    return ended;
  }

  /** Without a problem, it counts as cancelled. */
  async abandon(entry: AccountingImport, problem: string | null = null): Promise<void> {
    const run = this.#runs.get(entry.id);
    if (run && entry.state === 'reading') {
      run.stop.abort(problem);
      await run.ended;
    } else if (isOpen(entry)) await this.#fail(entry, problem);
  }

  async remove(entry: AccountingImport): Promise<void> {
    await this.abandon(entry);
    if (entry.rows > 0 && this.all().some(({ state }) => state === 'reading')) {
      throw conflict('Another import is comparing its rows with this one. Wait for it, or cancel it.');
    }
    await this.#ledger.save({ ...entry, ...NOTHING, state: 'cancelled' });
    entry.state = 'cancelled';
    this.#entries.delete(entry.id);
    await this.#ledger.remove(entry.id);
  }

  async close(): Promise<void> {
    for (const entry of this.all().filter(isOpen)) await this.abandon(entry, STOPPED);
    await Promise.all([...this.#runs.values()].map(({ ended }) => ended));
  }

  async #fail(entry: AccountingImport, problem: string | null, badLines?: AccountingBadRow[]): Promise<void> {
    Object.assign(entry, NOTHING, { state: problem ? 'failed' : 'cancelled', problem });
    await this.#ledger.save(entry, badLines);
    await this.#ledger.dropParts(entry.id);
  }

  async #read(entry: AccountingImport, task: ReadTask, read: ReadPiece, signal: AbortSignal): Promise<void> {
    entry.state = 'reading';
    const room = MAX_STORED_BYTES - (await this.#ledger.storedBytes());
    let stored = 0;
    const requests: Requests = {
      read: async (progress) => {
        const wanted = Math.min(PIECE_BYTES, entry.size - entry.position);
        const bytes = wanted > 0 ? await read(entry.position, wanted) : new Uint8Array();
        if (bytes.length < wanted) throw new Error('The file shrank while it was read. Import it again.');
        Object.assign(entry, progress, { position: entry.position + bytes.length });
        return bytes;
      },
      prints: (clockHour) => this.#ledger.prints(clockHour),
      keep: async (parts) => {
        for (const part of parts) {
          stored += sizeOf(part);
          const hour = new Date(part.hour).toISOString();
          if (!entry.firstHour || hour < entry.firstHour) entry.firstHour = hour;
          if (!entry.lastHour || hour > entry.lastHour) entry.lastHour = hour;
        }
        if (stored > room) throw new Error('Accounting data may take 2 GiB at most. Delete old imports.');
        await this.#ledger.keep(entry.id, parts);
      },
    };
    const { badLines, ...result } = await readInThread(task, requests, signal);
    signal.throwIfAborted();
    Object.assign(entry, result);
    if (result.rows + result.duplicateRows === 0 && (result.badRows > 0 || !result.format)) {
      const [first] = badLines;
      const cause = first ? ` Line ${first.line}: ${first.cause}` : '';
      return this.#fail(entry, `The file holds no whole accounting record.${cause}`, badLines);
    }
    await this.#ledger.save({ ...entry, state: 'done' }, badLines, stored);
    entry.state = 'done';
  }
}
