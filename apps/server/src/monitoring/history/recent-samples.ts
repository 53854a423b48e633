import { MINUTE, RollUp, startOf } from './roll-up.ts';

export const RECENT_SECONDS = 360;
const MAX_SUBJECTS = 10_000;

export type SubjectSample = [key: string, figures: (number | null)[]];

/** Every subject's figures for each of the last seconds, in rings. NaN is a gap. */
export class RecentSamples {
  /** The second that each slot holds. A clock that jumps only leaves slots that nobody asks for. */
  readonly #seconds = new Float64Array(RECENT_SECONDS).fill(Number.NaN);
  readonly #buffers = new Map<string, { width: number; values: Float32Array; lastRound: number }>();
  #rounds = 0;

  /** Returns false for a second that it has already. */
  record(second: number, samples: Iterable<SubjectSample>): boolean {
    const slot = second % RECENT_SECONDS;
    if (this.#seconds[slot] === second) return false;
    this.#seconds[slot] = second;
    const round = ++this.#rounds;
    for (const [key, figures] of samples) {
      const buffer = this.#buffers.get(key) ?? this.#addBuffer(key, figures.length);
      if (!buffer) continue;
      buffer.lastRound = round;
      for (let kpi = 0; kpi < buffer.width; kpi++)
        buffer.values[slot * buffer.width + kpi] = figures[kpi] ?? Number.NaN;
    }
    this.#buffers.forEach(({ width, values, lastRound }, key) => {
      if (lastRound !== round) values.fill(Number.NaN, slot * width, (slot + 1) * width);
      if (round - lastRound > RECENT_SECONDS) this.#buffers.delete(key);
    });
    return true;
  }

  keys(): string[] {
    return [...this.#buffers.keys()];
  }

  /** The starts of the minutes of which it holds a second. */
  minutes(): number[] {
    return [...new Set(this.#seconds.map((second) => startOf(second, MINUTE)))].filter(Number.isFinite);
  }

  forget(key: string): void {
    this.#buffers.delete(key);
  }

  rollUp(key: string, from: number, seconds: number): RollUp {
    const buffer = this.#buffers.get(key);
    const rollUp = new RollUp(buffer?.width ?? 0);
    for (let second = from; buffer && second < from + seconds; second++) {
      const slot = second % RECENT_SECONDS;
      if (this.#seconds[slot] !== second) continue;
      for (let kpi = 0; kpi < buffer.width; kpi++) {
        const value = buffer.values[slot * buffer.width + kpi] ?? Number.NaN;
        if (Number.isFinite(value)) rollUp.add(kpi, 1, value, value, value);
      }
    }
    return rollUp;
  }

  #addBuffer(key: string, width: number) {
    if (this.#buffers.size >= MAX_SUBJECTS) return undefined;
    const buffer = { width, values: new Float32Array(width * RECENT_SECONDS).fill(Number.NaN), lastRound: 0 };
    this.#buffers.set(key, buffer);
    return buffer;
  }
}
