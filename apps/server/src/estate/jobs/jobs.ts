import { EventEmitter, setMaxListeners } from 'node:events';
import type { InstanceRef, Job } from '@exx/contract';
import type { Logger } from 'pino';
import { conflict, messageOf, notFound } from '../../platform/errors/refusal.ts';
import { instanceKey } from '../../platform/instance-key.ts';
import type { Store } from '../../platform/store/store.ts';
import { interruptionOf } from './interruption.ts';
import { type JobQuery, JobStore, type JobSummary } from './job-store.ts';

export interface Progress {
  step(text: string): void;
  /** Aborted when the console shuts down. */
  signal: AbortSignal;
}

export interface JobRequest {
  action: string;
  instance: InstanceRef;
  user: string;
  /** Further instances that the job locks, so that no other job can run on them meanwhile. */
  holds?: InstanceRef[];
}

/** Runs slow changes to instances as jobs. An instance has at most one job at a time. */
export class Jobs extends EventEmitter<{ changed: [Job] }> {
  readonly #store: JobStore;
  readonly #log: Logger;
  readonly #running = new Map<string, { action: string; ended: Promise<void> }>();
  /** Job states that have not been written to the database yet, for example because the write failed. */
  readonly #unsaved = new Map<number, Job>();
  readonly #shutdown = new AbortController();

  constructor(store: Store, log: Logger) {
    super();
    this.#store = new JobStore(store);
    this.#log = log;
    setMaxListeners(0, this.#shutdown.signal);
  }

  async start(): Promise<void> {
    for (const job of await this.#store.listRunning()) {
      await this.#save({ ...job, status: 'ERROR', error: interruptionOf(job), finishedAt: new Date().toISOString() });
    }
  }

  isIdle(instance: InstanceRef): boolean {
    return !this.#running.has(instanceKey(instance));
  }

  assertIdle(instance: InstanceRef): void {
    const job = this.#running.get(instanceKey(instance));
    if (job) throw conflict(`A job (${job.action}) is still running on ${instance.id}. Wait for it to end.`);
  }

  /** Resolves once the job is recorded; `work` goes on, and its error becomes the job's. */
  async run(request: JobRequest, work: (progress: Progress) => Promise<void>): Promise<Job> {
    const held = [request.instance, ...(request.holds ?? [])];
    for (const instance of held) this.assertIdle(instance);
    const recorded = this.#store.add(request);
    const release = () => {
      for (const instance of held) this.#running.delete(instanceKey(instance));
    };
    const ended = recorded.then((job) => this.#perform(structuredClone(job), work, release), release);
    for (const instance of held) this.#running.set(instanceKey(instance), { action: request.action, ended });
    return recorded;
  }

  /** Blocks jobs on the instance while `work` makes a change that is not itself a job. */
  async hold(instance: InstanceRef, action: string, work: () => Promise<void>): Promise<void> {
    this.assertIdle(instance);
    const done = Promise.resolve()
      .then(work)
      .finally(() => this.#running.delete(instanceKey(instance)));
    this.#running.set(instanceKey(instance), { action, ended: done.catch(() => {}) });
    await done;
  }

  /** Records a job that could not begin, so that a bulk request has a result for each instance. */
  async refuse(request: JobRequest, error: unknown): Promise<Job> {
    const job = await this.#store.add(request);
    await this.#save(Object.assign(job, { status: 'ERROR', error: messageOf(error), finishedAt: job.startedAt }));
    return job;
  }

  async ended(instance: InstanceRef): Promise<void> {
    await this.#running.get(instanceKey(instance))?.ended;
  }

  async get(id: string): Promise<Job> {
    const job = /^\d{1,15}$/.test(id) && (await this.#store.find(Number(id)));
    if (!job) throw notFound('job', id);
    return this.#unsaved.get(job.id) ?? job;
  }

  async list(query: JobQuery) {
    const { items, total } = await this.#store.list(query);
    return { items: items.map((job) => this.#unsaved.get(job.id) ?? job), total };
  }

  /** The instance's jobs that started from `from` to `to` (epoch milliseconds, both included), newest first. */
  listBetween(instance: InstanceRef, from: number, to: number, limit: number): Promise<JobSummary[]> {
    return this.#store.listBetween(instance, from, to, limit);
  }

  async stop(): Promise<void> {
    this.#shutdown.abort();
    await Promise.all([...this.#running.values()].map(({ ended }) => ended));
    await this.#flush();
  }

  async #perform(job: Job, work: (progress: Progress) => Promise<void>, release: () => void): Promise<void> {
    const { signal } = this.#shutdown;
    const step = (text: string) => {
      job.steps.push({ at: new Date().toISOString(), text });
      void this.#save(job);
    };
    this.emit('changed', job);
    try {
      await work({ step, signal });
      job.status = 'DONE';
    } catch (error) {
      job.status = 'ERROR';
      job.error = signal.aborted ? interruptionOf(job) : messageOf(error);
    }
    job.finishedAt = new Date().toISOString();
    const saved = this.#save(job);
    // Release the instances first, because a listener that hears of the end may begin the next job at once.
    release();
    await saved;
  }

  /** Never rejects: a database that cannot be written must not stop a restart halfway. */
  async #save(job: Job): Promise<void> {
    const snapshot = structuredClone(job);
    this.#unsaved.set(job.id, snapshot);
    await this.#flush();
    this.emit('changed', snapshot);
  }

  async #flush(): Promise<void> {
    const writes = [...this.#unsaved.values()].map(async (job) => {
      await this.#store.update(job);
      if (this.#unsaved.get(job.id) === job) this.#unsaved.delete(job.id);
    });
    await Promise.all(writes).catch((err: unknown) => this.#log.error({ err }, 'A job could not be recorded'));
  }
}
