import type { AlertSubject, Job } from '@exx/contract';
import type { Logger } from 'pino';
import type { Brokers } from '../../estate/brokers/brokers.ts';
import { serverKey } from '../../estate/brokers/server-record.ts';
import type { Inventory } from '../../estate/instances/inventory.ts';
import type { Jobs } from '../../estate/jobs/jobs.ts';
import type { Monitor } from '../../estate/monitor/monitor.ts';
import type { Store } from '../../platform/store/store.ts';
import { type RequestedStop, RequestedStopStore } from './requested-stop-store.ts';
import { alertSubjectKey } from './subject-key.ts';

interface RequestedStopServices {
  brokers: Brokers;
  inventory: Inventory;
  monitor: Monitor;
  jobs: Jobs;
}

/** A subject that still runs after this long was not stopped by the request; longer while its servers finish work. */
const PATIENCE_MS = 60_000;
const QUIESCE_MS = 3_600_000;

/** What somebody asked to stop. It raises no alert until it has been up again, also across a console restart. */
export class RequestedStops {
  readonly #store: RequestedStopStore;
  readonly #services: RequestedStopServices;
  readonly #stops = new Map<string, RequestedStop>();

  constructor(store: Store, services: RequestedStopServices, log: Logger) {
    this.#store = new RequestedStopStore(store);
    this.#services = services;
    services.jobs.on('changed', (job) => {
      this.#follow(job).catch((err: unknown) => log.error({ err, job: job.id }, 'A stop could not be recorded'));
    });
  }

  async start(): Promise<void> {
    for (const [key, stop] of await this.#store.load()) this.#stops.set(key, stop);
  }

  has(subject: AlertSubject): boolean {
    return this.#stops.has(alertSubjectKey(subject));
  }

  async add(subjects: AlertSubject[], servers: string[] = []): Promise<void> {
    await Promise.all(subjects.map((subject) => this.#save({ subject, servers, at: Date.now(), seenDown: false })));
  }

  async remove(subjects: AlertSubject[]): Promise<void> {
    const keys = subjects.map(alertSubjectKey).filter((key) => this.#stops.delete(key));
    for (const key of keys) await this.#store.remove(key);
  }

  /** Forgets the stops that are over. */
  async review(now: number): Promise<void> {
    for (const stop of this.#stops.values()) {
      const state = this.#stateOf(stop.subject);
      if (state === 'unknown') continue;
      if (state === 'down') {
        if (!stop.seenDown) await this.#save({ ...stop, seenDown: true });
        continue;
      }
      const told = state === 'gone' ? [] : state.filter((key) => stop.servers.includes(key));
      const over = state === 'gone' || stop.seenDown || now - stop.at > (told.length ? QUIESCE_MS : PATIENCE_MS);
      if (over) await this.remove([stop.subject]);
    }
  }

  async #follow({ action, instance, status, steps }: Job): Promise<void> {
    const entry = this.#services.inventory.find(instance);
    if (!entry) return;
    const subject = { type: 'instance', ...entry.ref } as const;
    const { servers } = this.#services.monitor.live(entry).observation;
    const begins = status === 'RUNNING' && steps.length === 0;
    if (action === 'stop' && begins) await this.add([subject], servers.map(serverKey));
    // A start that fails is trouble again.
    if (['start', 'restart'].includes(action) && begins) await this.remove([subject]);
  }

  /** Of one that is up, its servers. */
  #stateOf(subject: AlertSubject): 'gone' | 'unknown' | 'down' | string[] {
    const { inventory, monitor, brokers, jobs } = this.#services;
    if (subject.type === 'instance') {
      const instance = inventory.find(subject);
      if (!instance) return 'gone';
      const { view, observation } = monitor.live(instance);
      if (view.status === 'UNKNOWN' || !jobs.isIdle(subject)) return 'unknown';
      return view.status === 'ONLINE' ? observation.servers.map(serverKey) : 'down';
    }
    const poller = brokers.find(subject.broker);
    if (!poller) return 'gone';
    if (!poller.current) return subject.type === 'broker' && poller.state === 'unreadable' ? 'down' : 'unknown';
    if (subject.type === 'broker') return [];
    return poller.current.serversByAddress.get(subject.address)?.map(serverKey) ?? 'down';
  }

  async #save(stop: RequestedStop): Promise<void> {
    this.#stops.set(alertSubjectKey(stop.subject), stop);
    await this.#store.save(stop);
  }
}
