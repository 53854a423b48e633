import type { AutoStartSettings, AutoStartState } from '@exx/contract';
import { conflict } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import type { Services } from '../../app/services.ts';
import { givenUp, obstacleOf } from './obstacle.ts';
import { Watch } from './watch.ts';

const USER = 'console';
const ROUND_MS = 500;

/** Starts the instances that have opted in: with the console, and after a crash. */
export class AutoStarter {
  readonly #services: Services;
  readonly #watches = new Map<Entry, Watch>();
  readonly #saved = new WeakMap<Watch, string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(services: Services) {
    this.#services = services;
  }

  async open(): Promise<void> {
    const { store, inventory, jobs } = this.#services;
    for (const { settings, intent, attempts, ...ref } of await store.selectFrom('autoStart').selectAll().execute()) {
      const watch = Object.assign(new Watch(inventory.get(ref)), { intent, attempts });
      watch.settings = JSON.parse(settings);
      watch.awaitsFirstStart = watch.settings.withConsole && intent !== 'stop' && !watch.hasGivenUp;
      this.#watches.set(watch.entry, watch);
    }
    inventory.on('changed', (entry) => this.#follow(this.#watches.get(entry)));
    inventory.on('removed', (entry) => this.#watches.delete(entry));
    // The stop of an instance that is down already has no transition.
    jobs.on('changed', ({ action, status, instance }) => {
      const entry = action === 'stop' && status === 'RUNNING' && inventory.find(instance);
      if (entry) this.#watches.get(entry)?.noteStop();
      if (entry) this.#follow(this.#watches.get(entry));
    });
    this.#timer = setInterval(() => this.#round(), ROUND_MS);
  }

  close(): void {
    clearInterval(this.#timer);
    this.#watches.clear();
  }

  state(entry: Entry): AutoStartState {
    const watch = this.#watches.get(entry) ?? new Watch(entry);
    const { settings, attempts, dueAt } = watch;
    const obstacle = obstacleOf(this.#services, watch, [...this.#watches.values()]);
    return { settings, attempts, obstacle, nextAttemptAt: obstacle || !dueAt ? null : new Date(dueAt).toISOString() };
  }

  async configure(entry: Entry, settings: AutoStartSettings): Promise<void> {
    if (!entry.managed) throw conflict(`${entry.row.name} is observed, so the console cannot tell when it crashes.`);
    if (!entry.startable && (settings.withConsole || settings.afterCrash)) {
      throw conflict(`${entry.row.name} has no start script or start command. Set one under Administration.`);
    }
    const watch = this.#watches.get(entry) ?? new Watch(entry);
    watch.settings = settings;
    watch.awaitsFirstStart &&= settings.withConsole;
    this.#watches.set(entry, watch);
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
      if (watch.hasGivenUp && failure && !failure.message.endsWith(givenUp(watch))) {
        const message = `${failure.message} ${givenUp(watch)}`;
        this.#inBackground(watch, inventory.setRun(entry, null, { ...failure, message }));
      } else if (dueAt !== null && dueAt <= Date.now() && !obstacleOf(this.#services, watch, all)) {
        this.#inBackground(watch, this.#start(watch));
      }
    }
  }

  async #start(watch: Watch): Promise<void> {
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

  #follow(watch: Watch | undefined): void {
    if (!watch) return;
    watch.observe();
    this.#inBackground(watch, this.#save(watch));
  }

  async #save(watch: Watch): Promise<void> {
    const fields = { settings: JSON.stringify(watch.settings), intent: watch.intent, attempts: watch.attempts };
    const text = JSON.stringify(fields);
    if (this.#saved.get(watch) === text) return;
    await this.#services.store
      .insertInto('autoStart')
      .values({ ...watch.entry.ref, ...fields })
      .onConflict((clash) => clash.doUpdateSet(fields))
      .execute();
    this.#saved.set(watch, text);
  }

  #inBackground({ entry }: Watch, work: Promise<void>): void {
    work.catch((err: unknown) => this.#services.log.warn({ err, instance: entry.key }, 'Automatic start failed'));
  }
}
