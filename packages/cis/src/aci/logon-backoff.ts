import { CisError } from '../errors/cis-error.ts';

const FIRST_PAUSE_MS = 60_000;
const LONGEST_PAUSE_MS = 30 * 60_000;

/** Spaces out logons while the broker's security system is unavailable, in case it counts them against the user. */
export class LogonBackoff {
  #pauseMs = 0;
  #current: { until: number; error: CisError } | undefined;

  /** Starts a pause twice as long as the last, and returns the error that every attempt gets until it is over. */
  begin({ kind, message, code, explanation }: CisError): CisError {
    this.#pauseMs = Math.min(this.#pauseMs * 2 || FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
    const pause = `The console waits ${this.#pauseMs / 60_000} min before it logs on again.`;
    const error = new CisError(kind, `${message} ${pause}`, code, explanation);
    this.#current = { until: performance.now() + this.#pauseMs, error };
    return error;
  }

  throwIfWaiting(): void {
    if (this.#current && performance.now() < this.#current.until) throw this.#current.error;
  }

  reset(): void {
    this.#pauseMs = 0;
  }
}
