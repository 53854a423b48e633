import type { AuditEntry, AuditResult, Job } from '@exx/contract';
import type { Logger } from 'pino';
import { messageOf, Refusal } from '../../platform/errors/refusal.ts';
import { instanceKey } from '../../platform/instance-key.ts';
import type { Store } from '../../platform/store/store.ts';
import { AnonymousRateLimiter } from './anonymous-rate-limiter.ts';
import { AuditStore } from './audit-store.ts';
import { type AuditLimits, defaultLimits, truncateFields } from './limits.ts';

/**
 * An event must hold no secrets. If `via` is absent, an event with an address counts as a sign-in, and one without an
 * address as the console's own action.
 */
export type AuditEvent = Pick<AuditEntry, 'action'> & Details;
type Details = Partial<Omit<AuditEntry, 'id' | 'at' | 'finishedAt'>>;

const INTERRUPTED = 'The console ended before it knew the outcome.';
/** What the audit log needs of the jobs, whose outcomes it records. */
interface JobSource {
  get(id: string): Promise<Job>;
  on(event: 'changed', listener: (job: Job) => void): unknown;
}

/** The user name on jobs that the console starts by itself. */
const CONSOLE = 'console';
const ROW_BYTES = 200;
const jobResults: Record<Job['status'], AuditResult> = { RUNNING: 'running', DONE: 'done', ERROR: 'failed' };

/** The audit log's writer. */
export class Audit {
  readonly anonymousLimiter = new AnonymousRateLimiter((omitted) => {
    const message = `${omitted} further requests without valid credentials were not recorded one by one.`;
    void this.#trackWrite(this.#insert({ action: 'Refuse requests', via: 'anonymous', result: 'refused', message }));
  });
  readonly #store: AuditStore;
  readonly #log: Logger;
  readonly #jobs: JobSource;
  readonly #limits: AuditLimits;
  readonly #openEvents = new Map<number, AuditEvent>();
  readonly #rowsByJob = new Map<number, number>();
  readonly #writes = new Set<Promise<unknown>>();
  #bytesSincePrune = 0;
  #lastAutomaticJobId = 0;

  constructor(store: Store, log: Logger, jobs: JobSource, limits?: Partial<AuditLimits>) {
    this.#store = new AuditStore(store);
    this.#log = log;
    this.#jobs = jobs;
    this.#limits = { ...defaultLimits, ...limits };
    jobs.on('changed', (job) => {
      void this.#recordJobOutcome(job);
      if (job.user !== CONSOLE || job.status !== 'RUNNING' || job.id <= this.#lastAutomaticJobId) return;
      this.#lastAutomaticJobId = job.id;
      const subject = { installation: job.instance.installation, target: instanceKey(job.instance) };
      void this.recordJob({ action: `Automatic ${job.action}`, user: CONSOLE, ...subject }, job);
    });
  }

  async start(): Promise<void> {
    await this.#store.markRunningAsUnknown(INTERRUPTED);
    await this.#store.prune(this.#limits);
  }

  /** Call before acting. Rejects if the row cannot be written, and then the action must not run. */
  async begin(event: AuditEvent): Promise<number> {
    const id = await this.#insert({ ...event, result: 'running' }).catch((err: unknown) => {
      this.#log.error({ err, action: event.action }, 'The audit log cannot be written');
      throw new Refusal(503, 'audit-failed', `Nothing was done: the audit log cannot be written (${messageOf(err)}).`);
    });
    this.#openEvents.set(id, event);
    return id;
  }

  /** Adds details to a row. Rejects if the row cannot be written. */
  async amend(id: number, details: Details & { finishedAt?: string }): Promise<void> {
    const { row, bytes } = truncateFields(details);
    await this.#store.update(id, row, bytes);
    this.#bytesSincePrune += bytes;
  }

  /** Records the outcome. Never rejects, because the action has already happened. */
  finish(id: number, details: Details): Promise<void> {
    this.#openEvents.delete(id);
    return this.#trackWrite(this.amend(id, { ...details, finishedAt: new Date().toISOString() }));
  }

  /** Links a row to a job. The row stays `running` until the job ends, and then takes the job's outcome. */
  follow(id: number, job: Job, details: Details = {}): Promise<void> {
    this.#openEvents.delete(id);
    this.#rowsByJob.set(job.id, id);
    const linked = this.amend(id, { ...details, job: job.id });
    // The job may have ended already.
    return this.#trackWrite(linked.then(async () => this.#recordJobOutcome(await this.#jobs.get(String(job.id)))));
  }

  /** Gives a job that has begun a row of its own. Never rejects. */
  recordJob(event: AuditEvent, job: Job): Promise<void> {
    return this.#trackWrite(this.#insert({ ...event, result: 'running' }).then((id) => this.follow(id, job)));
  }

  /** Records something that has happened; `result` defaults to `done`. Never rejects. */
  async record(event: AuditEvent): Promise<void> {
    const { result = 'done', address } = event;
    const via = event.via ?? (address ? 'sign-in' : 'console');
    const anonymous = via === 'anonymous' || (via === 'sign-in' && result !== 'done');
    if (anonymous && !this.anonymousLimiter.admit(address ?? '')) return this.anonymousLimiter.omit();
    return this.#trackWrite(
      this.#insert({ ...event, result, via: anonymous ? 'anonymous' : via, finishedAt: new Date().toISOString() }),
    );
  }

  /** Records `work` before it runs, and its outcome afterwards. */
  async around<Result>(event: AuditEvent, work: () => Promise<Result>): Promise<Result> {
    const id = await this.begin(event);
    try {
      const result = await work();
      await this.finish(id, { result: 'done' });
      return result;
    } catch (error) {
      await this.finish(id, { result: 'failed', message: messageOf(error) });
      throw error;
    }
  }

  /** The row id of the save that a user has in progress on an instance, if there is exactly one. */
  findSaveInProgress(user: string, target: string): number | undefined {
    const open = [...this.#openEvents].filter(
      ([, event]) => event.user === user && `${event.target}/`.startsWith(`${target}/`),
    );
    return open.length === 1 && /\/(:type|restores|mapping-changes)$/.test(open[0]?.[1].route ?? '')
      ? open[0]?.[0]
      : undefined;
  }

  async stop(): Promise<void> {
    this.anonymousLimiter.flush();
    while (this.#writes.size > 0) await Promise.all(this.#writes);
  }

  async #recordJobOutcome({ id, status, error }: Job): Promise<void> {
    const row = this.#rowsByJob.get(id);
    if (row === undefined || status === 'RUNNING') return;
    this.#rowsByJob.delete(id);
    // Only the first line is kept: the others quote the instance's log, which can hold anything.
    await this.finish(row, { result: jobResults[status], message: error?.split('\n')[0] });
  }

  async #insert(event: AuditEvent & { result: AuditResult; finishedAt?: string }): Promise<number> {
    const { row, bytes } = truncateFields(event);
    const at = new Date().toISOString();
    const id = await this.#store.add({ ...row, via: row.via ?? 'console', at, bytes: ROW_BYTES + bytes });
    this.#bytesSincePrune += ROW_BYTES + bytes;
    if (this.#bytesSincePrune >= this.#limits.pruneAfterBytes) {
      this.#bytesSincePrune = 0;
      await this.#trackWrite(this.#store.prune(this.#limits));
    }
    return id;
  }

  #trackWrite(write: Promise<unknown>): Promise<void> {
    const done: Promise<void> = write
      .catch((err: unknown) => this.#log.error({ err }, 'The audit log cannot be written'))
      .then(() => void this.#writes.delete(done));
    this.#writes.add(done);
    return done;
  }
}
