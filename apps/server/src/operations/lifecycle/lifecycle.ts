import type { Job, LifecycleAction } from '@exx/contract';
import pLimit, { type LimitFunction } from 'p-limit';
import { invalid } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import { startScriptOf } from '../launchers/script-launcher.ts';
import type { Estate } from '../../app/services.ts';
import { refuseColdStart } from './cold-start.ts';
import { failureOf, marksAtLaunch } from './failure.ts';
import { checkRestart, type RestartOptions } from './restart-checks.ts';
import { type StartOptions, start } from './start.ts';
import { startObserved } from './start-observed.ts';
import { checkStop, stop } from './stop.ts';

/** Many JVMs starting at once would starve their host. */
const AT_ONCE = 8;

export class Lifecycle {
  readonly #estate: Estate;
  /** By installation, so that jobs which wait for one hung host or broker hold up no others. */
  readonly #limits = new Map<string, LimitFunction>();

  constructor(estate: Estate) {
    this.#estate = estate;
  }

  /** Begins a job. */
  async request(entry: Entry, action: LifecycleAction, user: string, options: RestartOptions = {}): Promise<Job> {
    const estate = this.#estate;
    estate.jobs.assertIdle(entry.ref);
    if (entry.managed && options.servers)
      throw invalid({ servers: 'Only an observed instance has servers to choose.' });
    await this.requireConfirmation([entry], action, options);
    if (action === 'restart') await this.checkRestart(entry, { ...options, readBroker: false });
    else if (!entry.managed && action === 'start') await startScriptOf(estate, entry);
    else if (!entry.managed) await checkStop(estate, entry, options);
    return this.#estate.jobs.run({ action, instance: entry.ref, user }, (progress) =>
      this.perform(entry, action, progress, options),
    );
  }

  /** Refuses a start that would erase a persistent store without the user's word. */
  async requireConfirmation(entries: Entry[], action: LifecycleAction, options?: StartOptions): Promise<void> {
    if (action === 'stop' || options?.confirmColdStart) return;
    const brokers = entries.filter(({ sort }) => sort === 'broker');
    // A file that cannot be read fails the start itself.
    await Promise.allSettled(brokers.map((entry) => this.#estate.inventory.readConfig(entry)));
    refuseColdStart(brokers);
  }

  checkRestart(entry: Entry, options?: RestartOptions): Promise<void> {
    return checkRestart(this.#estate, entry, options);
  }

  /** For jobs of which this is one part. */
  perform(entry: Entry, action: LifecycleAction, progress: Progress, options?: RestartOptions): Promise<void> {
    const limit = this.#limits.get(entry.row.installation) ?? pLimit(AT_ONCE);
    this.#limits.set(entry.row.installation, limit);
    if (limit.activeCount + limit.pendingCount >= AT_ONCE) progress.step('Waiting for other jobs');
    return limit(async () => {
      progress.signal.throwIfAborted();
      const outage = entry.managed && this.#estate.installations.outage(entry.row.installation);
      if (outage) throw new Error(outage);
      try {
        if (action === 'restart') await this.checkRestart(entry, options);
        if (action !== 'start')
          await stop(this.#estate, entry, progress, { restarting: action === 'restart', ...options });
        if (action !== 'stop') await (entry.managed ? start : startObserved)(this.#estate, entry, progress, options);
      } finally {
        this.#estate.inventory.setTransition(entry, null);
      }
    });
  }

  /** Looks for a process that somebody else started. */
  async recover(entry: Entry): Promise<void> {
    const { jobs, ownership } = this.#estate;
    if (entry.managed && jobs.isIdle(entry.ref)) await ownership.examine(entry, { readBroker: false });
  }

  /** Records the end of a process that no job asked to end. */
  async noticeExit(entry: Entry): Promise<void> {
    const { tracking } = this.#estate.ownership;
    const { run } = entry;
    if (!run || entry.transition) return;
    const exit = await tracking.exitOf(entry);
    if (!exit) return;
    const launch = marksAtLaunch.get(entry);
    const marks = launch?.run === run.key ? launch.marks : undefined;
    // Exit code 0 is a server that was told to stop, through the broker or on its host.
    const failure = exit.exitCode === 0 ? null : await failureOf(this.#estate, entry, exit, 'unasked', marks);
    if (entry.run?.key === run.key && !entry.transition) await tracking.endRun(entry, { failure });
  }
}
