const WRAP = 2 ** 32;
const WINDOW_MS = 5000;
/**
 * The shortest span that gives a rate. With two readings in quick succession, one request between them would look like
 * hundreds a second.
 */
const MIN_SPAN_MS = 900;
/** A drop counts as a wraparound only if the rate that it implies is at most this multiple of the window's fastest. */
const WRAP_TOLERANCE = 2;

interface Step {
  ms: number;
  increase: number;
}

/** How much a broker's counter has grown over the last few seconds. */
export class CounterWindow {
  #last: { at: number; value: number } | undefined;
  #steps: Step[] = [];

  /** `at` is in milliseconds, on a monotonic clock. */
  add(at: number, value: number): void {
    const last = this.#last;
    if (last && at <= last.at) return;
    this.#last = { at, value };
    if (!last) return;
    const fell = value < last.value;
    const step = { ms: at - last.at, increase: value - last.value + (fell ? WRAP : 0) };
    if (fell && !this.#couldWrap(step)) {
      this.#steps = [];
      return;
    }
    this.#steps.push(step);
    while (this.#sum('ms') - (this.#steps[0]?.ms ?? 0) >= WINDOW_MS) this.#steps.shift();
  }

  /** The rate of growth. Null until the readings span enough time. */
  get perSecond(): number | null {
    const ms = this.#sum('ms');
    return ms < MIN_SPAN_MS ? null : (this.#sum('increase') * 1000) / ms;
  }

  /** Tells a wraparound from a reset: a service that registers again between two readings starts from zero. */
  #couldWrap({ ms, increase }: Step): boolean {
    const fastest = Math.max(0, ...this.#steps.map((step) => step.increase / Math.max(step.ms, MIN_SPAN_MS)));
    const rate = Math.max(fastest, (this.perSecond ?? 0) / 1000);
    return increase > 0 && increase <= Math.ceil(WRAP_TOLERANCE * rate * ms);
  }

  #sum(part: keyof Step): number {
    return this.#steps.reduce((sum, step) => sum + step[part], 0);
  }
}
