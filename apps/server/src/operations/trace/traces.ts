import type { BodyOf, Job, TraceState } from '@exx/contract';
import { conflict, invalid, messageOf, Refusal } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import type { Services } from '../../app/services.ts';
import type { TraceRow } from './tables.ts';
import { mayHaveWorked, runTraceCommand } from './trace-command.ts';
import { commandOf, inForce, traceState } from './trace-state.ts';
import type { TraceStore } from './trace-store.ts';

const FIRST_RETRY_MS = { command: 2000, restart: 60_000 };
const LONGEST_RETRY_MS = 300_000;

type TraceRequest = BodyOf<'PUT /instances/:installation/:id/trace'>;

/** Sets temporary traces and reverts them. A trace is stored before it is set, so that none is ever forgotten. */
export class Traces {
  readonly #services: Services;
  readonly #rows: TraceStore;
  readonly #changing = new Map<Entry, Promise<unknown>>();
  readonly #retries = new WeakMap<Entry, { at: number; pauseMs: number; job?: Job }>();

  constructor(services: Services, rows: TraceStore) {
    this.#services = services;
    this.#rows = rows;
  }

  state(entry: Entry): TraceState {
    return traceState(entry, this.#inForce(entry));
  }

  set(entry: Entry, request: TraceRequest, user: string): Promise<Job | null> {
    return this.#alone(entry, () => this.#set(entry, request, user));
  }

  end(entry: Entry, user: string): Promise<Job | null> {
    return this.#alone(entry, () => this.#revert(entry, user));
  }

  /** Forgets traces whose process has ended, and reverts those that are due. */
  sweep(): void {
    const { inventory, jobs, log } = this.#services;
    for (const row of this.#rows.all()) {
      const entry = inventory.find(row);
      if (entry && (this.#changing.has(entry) || !jobs.isIdle(row))) continue;
      const work = entry ? this.#alone(entry, () => this.#tend(entry, row)) : this.#rows.remove(row);
      work.catch((err: unknown) => log.warn({ err, instance: row.id }, 'A temporary trace could not be reverted'));
    }
  }

  async settled(): Promise<void> {
    await Promise.allSettled(this.#changing.values());
  }

  #inForce(entry: Entry): TraceRow | undefined {
    return inForce(entry, this.#rows.find(entry.ref));
  }

  #mark({ ref }: Entry, text: string): Promise<void> {
    return this.#services.history.mark({ type: 'instance', ...ref }, 'trace', text);
  }

  async #alone<Result>(entry: Entry, work: () => Promise<Result>): Promise<Result> {
    while (this.#changing.has(entry)) await Promise.allSettled([this.#changing.get(entry)]);
    this.#services.jobs.assertIdle(entry.ref);
    // A restart must not bring back a server that has just ended.
    const done = this.#services.lifecycle
      .noticeExit(entry)
      .then(work)
      .finally(() => this.#changing.delete(entry));
    this.#changing.set(entry, done);
    return done;
  }

  async #set(entry: Entry, { level, seconds, restart }: TraceRequest, user: string): Promise<Job | null> {
    const { ownership } = this.#services;
    if (entry.managed) await ownership.examine(entry, { readBroker: false });
    ownership.requireNoDoubt(entry);
    // A trace command would reach one of the copies, and its revert perhaps the other.
    ownership.requireOneProcess(entry);
    const { obstacle, levels, configuredLevel } = this.state(entry);
    if (obstacle || !entry.run) throw conflict(obstacle ?? `${entry.row.name} is not running.`);
    if (!levels.some((known) => known.level === level)) {
      throw invalid({ level: `Use one of ${levels.map((known) => known.level).join(', ')}.` });
    }
    if (level === configuredLevel) throw invalid({ level: `${level} is its configured level. Choose another.` });
    const former = this.#inForce(entry);
    const command = commandOf(entry, former);
    if (!command && !restart) {
      const detail = `${entry.row.name} must restart to change its trace level, and again to revert it. Accept that with "restart": true.`;
      throw new Refusal(409, 'restart-required', detail);
    }
    const startedAt = new Date().toISOString();
    const revertAt = new Date(Date.parse(startedAt) + seconds * 1000).toISOString();
    const row = {
      ...entry.ref,
      level,
      command,
      run: entry.run.key,
      user,
      startedAt,
      revertAt,
      revertError: null,
    };
    await this.#rows.save(row);
    this.#retries.delete(entry);
    try {
      let job: Job | null = null;
      if (command) await runTraceCommand(this.#services, entry, command, level);
      else if (former?.level !== level) {
        job = await this.#services.lifecycle.request(entry, 'restart', user, { traceLevel: level });
      }
      await this.#mark(entry, `Trace level ${level} ${job ? 'requested' : 'set'} by ${user}`);
      return job;
    } catch (error) {
      const remaining = mayHaveWorked(error) ? { ...row, revertAt: startedAt } : former;
      await (remaining ? this.#rows.save(remaining) : this.#rows.remove(row));
      throw error;
    }
  }

  async #tend(entry: Entry, row: TraceRow): Promise<void> {
    if (!this.#inForce(entry)) {
      this.#retries.delete(entry);
      await this.#rows.remove(row);
      return this.#mark(entry, `Trace level ${row.level} ended with its process`);
    }
    const retry = this.#retries.get(entry);
    if (retry?.job) {
      const { error } = await this.#services.jobs.get(String(retry.job.id));
      retry.job = undefined;
      await this.#rows.save({ ...row, revertError: error ?? 'The restart left the traced process running.' });
    } else if (Date.now() >= Math.max(Date.parse(row.revertAt), retry?.at ?? 0)) {
      const event = { action: 'Revert a trace that is due', installation: row.installation, target: entry.key };
      const { audit } = this.#services;
      const job = await audit.around(event, () => this.#revert(entry, row.user));
      if (job) await audit.recordJob({ ...event, action: 'Restart to revert a trace' }, job);
    }
  }

  async #revert(entry: Entry, user: string): Promise<Job | null> {
    const trace = this.#inForce(entry);
    if (!trace) return null;
    const command = commandOf(entry, trace);
    const lastPauseMs = this.#retries.get(entry)?.pauseMs ?? 0;
    const pauseMs = Math.min(lastPauseMs * 2 || FIRST_RETRY_MS[command ? 'command' : 'restart'], LONGEST_RETRY_MS);
    const due = { ...trace, revertAt: new Date(Math.min(Date.now(), Date.parse(trace.revertAt))).toISOString() };
    try {
      if (command) {
        await runTraceCommand(this.#services, entry, command, entry.settings?.traceLevel ?? 0);
        this.#retries.delete(entry);
        await this.#rows.remove(trace);
        await this.#mark(entry, `Trace level ${trace.level} ended`);
        return null;
      }
      await this.#rows.save(due);
      const job = await this.#services.lifecycle.request(entry, 'restart', user);
      this.#retries.set(entry, { at: Date.now() + pauseMs, pauseMs, job });
      return job;
    } catch (error) {
      this.#retries.set(entry, { at: Date.now() + pauseMs, pauseMs });
      await this.#rows.save({ ...due, revertError: messageOf(error) });
      throw error;
    }
  }
}
