import type { AutoStartSettings, AutoStartState } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { conflict } from '../../platform/errors/refusal.ts';
import { PeriodicTask } from '../../platform/periodic-task.ts';
import { AutoStartStore } from './auto-start-store.ts';
import { givenUpMessage, whyNotStart } from './obstacle.ts';
import type { AutoStartServices } from './services.ts';
import { StartTracker } from './start-tracker.ts';

const USER = 'console';
const ROUND_MS = 500;

/** Starts the instances that have opted in: with the console, and after a crash. */
export class AutoStarter {
  readonly #services: AutoStartServices;
  readonly #store: AutoStartStore;
  readonly #watches = new Map<InstanceState, StartTracker>();
  readonly #saved = new WeakMap<StartTracker, string>();
  readonly #rounds: PeriodicTask;

  constructor(services: AutoStartServices) {
    this.#services = services;
    this.#store = new AutoStartStore(services.store);
    this.#rounds = new PeriodicTask({
      pauseMs: ROUND_MS,
      run: () => this.#round(),
      log: services.log,
      failureMessage: 'Automatic starts could not be checked',
    });
  }

  async start(): Promise<void> {
    const { inventory, jobs } = this.#services;
    for (const { settings, intent, attempts, ...ref } of await this.#store.list()) {
      const watch = Object.assign(new StartTracker(inventory.get(ref)), { intent, attempts });
      watch.settings = JSON.parse(settings);
      watch.awaitsFirstStart = watch.settings.withConsole && intent !== 'stop' && !watch.hasGivenUp;
      this.#watches.set(watch.entry, watch);
    }
    inventory.on('changed', (instance) => this.#follow(this.#watches.get(instance)));
    inventory.on('removed', (instance) => this.#watches.delete(instance));
    // The stop of an instance that is down already has no transition.
    jobs.on('changed', ({ action, status, instance }) => {
      const entry = action === 'stop' && status === 'RUNNING' && inventory.find(instance);
      if (entry) this.#watches.get(entry)?.noteStop();
      if (entry) this.#follow(this.#watches.get(entry));
    });
    this.#rounds.start();
  }

  async stop(): Promise<void> {
    await this.#rounds.stop();
    this.#watches.clear();
  }

  state(instance: InstanceState): AutoStartState {
    const watch = this.#watches.get(instance) ?? new StartTracker(instance);
    const { settings, attempts, dueAt } = watch;
    const obstacle = whyNotStart(this.#services, watch, [...this.#watches.values()]);
    return { settings, attempts, obstacle, nextAttemptAt: obstacle || !dueAt ? null : new Date(dueAt).toISOString() };
  }

  async configure(instance: InstanceState, settings: AutoStartSettings): Promise<void> {
    if (!instance.managed)
      throw conflict(`${instance.row.name} is observed, so the console cannot tell when it crashes.`);
    if (!instance.startable && (settings.withConsole || settings.afterCrash)) {
      throw conflict(`${instance.row.name} has no start script or start command. Set one under Administration.`);
    }
    const watch = this.#watches.get(instance) ?? new StartTracker(instance);
    watch.settings = settings;
    watch.awaitsFirstStart &&= settings.withConsole;
    this.#watches.set(instance, watch);
    await this.#save(watch);
  }

  #round(): void {
    const { jobs, inventory } = this.#services;
    const all = [...this.#watches.values()];
    for (const watch of all) {
      this.#follow(watch);
      const { entry, dueAt } = watch;
      const { failure } = entry;
      if (!jobs.isIdle(entry.ref)) continue;
      if (watch.hasGivenUp && failure && !failure.message.endsWith(givenUpMessage(watch))) {
        const message = `${failure.message} ${givenUpMessage(watch)}`;
        this.#inBackground(watch, inventory.setRun(entry, null, { ...failure, message }));
      } else if (dueAt !== null && dueAt <= Date.now() && !whyNotStart(this.#services, watch, all)) {
        this.#inBackground(watch, this.#start(watch));
      }
    }
  }

  async #start(watch: StartTracker): Promise<void> {
    const { jobs, lifecycle } = this.#services;
    const { entry, awaitsFirstStart, settings } = watch;
    watch.noteAttempt();
    const reason = awaitsFirstStart
      ? 'Starting with the console'
      : `Restarting after a crash, attempt ${watch.attempts} of ${settings.maxAttempts}`;
    try {
      await jobs.run({ action: 'start', instance: entry.ref, user: USER }, async (progress) => {
        progress.step(reason);
        await lifecycle.perform(entry, 'start', progress);
      });
      await jobs.ended(entry.ref);
    } finally {
      watch.isStarting = false;
    }
  }

  #follow(watch: StartTracker | undefined): void {
    if (!watch) return;
    watch.observe();
    this.#inBackground(watch, this.#save(watch));
  }

  async #save(watch: StartTracker): Promise<void> {
    const fields = { settings: JSON.stringify(watch.settings), intent: watch.intent, attempts: watch.attempts };
    const text = JSON.stringify(fields);
    if (this.#saved.get(watch) === text) return;
    await this.#store.save(watch.entry.ref, fields);
    this.#saved.set(watch, text);
  }

  #inBackground({ entry }: StartTracker, work: Promise<void>): void {
    work.catch((err: unknown) => this.#services.log.warn({ err, instance: entry.key }, 'Automatic start failed'));
  }
}
