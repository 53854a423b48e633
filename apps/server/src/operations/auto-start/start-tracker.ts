import type { AutoStartSettings } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Intent } from './auto-start-store.ts';

const LONGEST_DELAY_SECONDS = 3600;

const defaultSettings: AutoStartSettings = {
  withConsole: false,
  afterCrash: false,
  maxAttempts: 5,
  delaySeconds: 5,
  stableSeconds: 600,
};

/** What is known of one instance's starts and stops. */
export class StartTracker {
  readonly entry: InstanceState;
  settings = defaultSettings;
  intent: Intent;
  attempts = 0;
  /** Its start with the console is still to come. */
  awaitsFirstStart = false;
  /** The job at work is the console's own. */
  isStarting = false;
  #runningSince: number | null;
  #attemptedAt = 0;

  constructor(instance: InstanceState) {
    this.entry = instance;
    this.intent = instance.run ? 'run' : 'none';
    this.#runningSince = instance.run && Date.now();
  }

  get hasCrashed(): boolean {
    return this.settings.afterCrash && this.intent === 'run' && !this.entry.run && this.entry.failure !== null;
  }

  get hasGivenUp(): boolean {
    return this.hasCrashed && !this.isStarting && this.attempts >= this.settings.maxAttempts;
  }

  /** When it should be started, obstacles aside. */
  get dueAt(): number | null {
    const { entry, settings, attempts } = this;
    if (this.isStarting || entry.run || entry.transition) return null;
    if (this.awaitsFirstStart) return Date.now();
    if (!this.hasCrashed || this.hasGivenUp || !entry.failure) return null;
    const seconds = Math.min(settings.delaySeconds * 2 ** attempts, LONGEST_DELAY_SECONDS);
    return Math.max(Date.parse(entry.failure.at), this.#attemptedAt) + seconds * 1000;
  }

  noteAttempt(): void {
    if (!this.awaitsFirstStart) this.attempts++;
    this.awaitsFirstStart = false;
    this.isStarting = true;
    this.#attemptedAt = Date.now();
  }

  noteStop(): void {
    this.intent = 'stop';
    this.attempts = 0;
    this.awaitsFirstStart = false;
  }

  /** Follows the entry's present state. */
  observe(): void {
    const { run, transition } = this.entry;
    const isNewRun = run && this.#runningSince === null;
    this.#runningSince = run && (this.#runningSince ?? Date.now());
    if (run || transition) this.awaitsFirstStart = false;
    if (transition === 'STOPPING') this.noteStop();
    else if (transition === 'STARTING' && !this.isStarting) {
      this.intent = 'none';
      this.attempts = 0;
    }
    // A process that has survived a stop is still not meant to run.
    else if (run && !transition && (isNewRun || this.intent === 'none')) this.intent = 'run';
    const ranMs = Date.now() - (this.#runningSince ?? Number.POSITIVE_INFINITY);
    if (!transition && ranMs >= this.settings.stableSeconds * 1000) this.attempts = 0;
  }
}
