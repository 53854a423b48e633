export const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];

/** Finest first, with the number of periods that are kept. */
export const TIERS = [
  { step: MINUTE, keep: 1500 },
  { step: HOUR, keep: 768 },
  { step: DAY, keep: 370 },
];

export const startOf = (second: number, step: number) => Math.floor(second / step) * step;

const VALUES_PER_KPI = 4;

/** The measured seconds, minimum, mean and maximum of each of a subject's KPIs. */
export class RollUp {
  readonly #values: number[];

  constructor(width: number) {
    this.#values = new Array(width * VALUES_PER_KPI).fill(0);
  }

  static decode(bytes: Uint8Array): RollUp {
    const rollUp = new RollUp(0);
    // A copy, because the driver's bytes need not be aligned.
    rollUp.#values.push(...new Float32Array(new Uint8Array(bytes).buffer));
    return rollUp;
  }

  encode(): Uint8Array {
    return new Uint8Array(Float32Array.from(this.#values).buffer);
  }

  get isEmpty(): boolean {
    return this.#values.every((value) => value === 0);
  }

  /** Null if the KPI was never measured. */
  of(kpi: number): { min: number; mean: number; max: number } | null {
    const [seconds, min = 0, mean = 0, max = 0] = this.#values.slice(kpi * VALUES_PER_KPI, (kpi + 1) * VALUES_PER_KPI);
    return seconds ? { min, mean, max } : null;
  }

  add(kpi: number, seconds: number, min: number, mean: number, max: number): void {
    if (seconds === 0) return;
    const values = this.#values;
    const at = kpi * VALUES_PER_KPI;
    const before = values[at] ?? 0;
    values[at] = before + seconds;
    values[at + 1] = before ? Math.min(values[at + 1] ?? min, min) : min;
    values[at + 2] = ((values[at + 2] ?? 0) * before + mean * seconds) / (before + seconds);
    values[at + 3] = before ? Math.max(values[at + 3] ?? max, max) : max;
  }

  merge(other: RollUp): this {
    for (let at = 0; at < other.#values.length; at += VALUES_PER_KPI) {
      const [seconds = 0, min = 0, mean = 0, max = 0] = other.#values.slice(at, at + VALUES_PER_KPI);
      this.add(at / VALUES_PER_KPI, seconds, min, mean, max);
    }
    return this;
  }
}
