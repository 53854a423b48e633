const WINDOW_MS = 60_000;
const MAX_PER_ADDRESS = 20;
const MAX_TOTAL = 200;

/** Limits the audit rows that callers without credentials can cause, and reports how many rows were omitted. */
export class AnonymousRateLimiter {
  readonly #report: (omitted: number) => void;
  readonly #counts = new Map<string, number>();
  #admitted = 0;
  #omitted = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(report: (omitted: number) => void) {
    this.#report = report;
  }

  admit(address: string): boolean {
    this.#timer ??= setTimeout(() => this.flush(), WINDOW_MS).unref();
    const count = this.#counts.get(address) ?? 0;
    if (count >= MAX_PER_ADDRESS || this.#admitted >= MAX_TOTAL) return false;
    this.#counts.set(address, count + 1);
    this.#admitted++;
    return true;
  }

  omit(): void {
    this.#omitted++;
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#omitted > 0) this.#report(this.#omitted);
    this.#counts.clear();
    this.#admitted = this.#omitted = 0;
  }
}
