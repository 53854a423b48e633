import type { Logger } from 'pino';
import type { Awaitable } from './startable.ts';

interface Options {
  /** The pause between the end of one run and the start of the next, so that runs never overlap. */
  pauseMs: number;
  run(): Awaitable<unknown>;
  log: Pick<Logger, 'error'>;
  /** Logged with the error when a run fails. The next run still takes place. */
  failureMessage: string;
}

/** Background work that runs again and again from `start` to `stop`. */
export class PeriodicTask {
  readonly #options: Options;
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;

  constructor(options: Options) {
    this.#options = options;
  }

  start(): void {
    const timer = setTimeout(() => {
      this.#running = this.#runOnce().then(() => void (this.#timer === timer && this.start()));
    }, this.#options.pauseMs);
    this.#timer = timer;
  }

  /** Resolves when the run that is under way has ended. */
  async stop(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    await this.#running;
  }

  async #runOnce(): Promise<void> {
    const { run, log, failureMessage } = this.#options;
    try {
      await run();
    } catch (err) {
      log.error({ err }, failureMessage);
    }
  }
}
