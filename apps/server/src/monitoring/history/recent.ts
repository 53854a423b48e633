import { MINUTE, RollUp, startOf } from './roll-up.ts';

export const RECENT_SECONDS = 360;
const MAX_SUBJECTS = 10_000;

export type Reading = [key: string, figures: (number | null)[]];

/** Every subject's figures for each of the last seconds, in rings. NaN is a gap. */
export class Recent {
  /** The second that each slot holds. A clock that jumps only leaves slots that nobody asks for. */
  readonly #seconds = new Float64Array(RECENT_SECONDS).fill(Number.NaN);
  readonly #tracks = new Map<string, { width: number; values: Float32Array; seenIn: number }>();
  #rounds = 0;

  /** Returns false for a second that it has already. */
  record(second: number, readings: Iterable<Reading>): boolean {
    const slot = second % RECENT_SECONDS;
    if (this.#seconds[slot] === second) return false;
    this.#seconds[slot] = second;
    const round = ++this.#rounds;
    for (const [key, figures] of readings) {
      const track = this.#tracks.get(key) ?? this.#open(key, figures.length);
      if (!track) continue;
      track.seenIn = round;
      for (let kpi = 0; kpi < track.width; kpi++) track.values[slot * track.width + kpi] = figures[kpi] ?? Number.NaN;
    }
    this.#tracks.forEach(({ width, values, seenIn }, key) => {
      if (seenIn !== round) values.fill(Number.NaN, slot * width, (slot + 1) * width);
      if (round - seenIn > RECENT_SECONDS) this.#tracks.delete(key);
    });
    return true;
  }

  keys(): string[] {
    return [...this.#tracks.keys()];
  }

  /** The starts of the minutes of which it holds a second. */
  minutes(): number[] {
    return [...new Set(this.#seconds.map((second) => startOf(second, MINUTE)))].filter(Number.isFinite);
  }

  forget(key: string): void {
    this.#tracks.delete(key);
  }

  rollUp(key: string, from: number, seconds: number): RollUp {
    const track = this.#tracks.get(key);
    const rollUp = new RollUp(track?.width ?? 0);
    for (let second = from; track && second < from + seconds; second++) {
      const slot = second % RECENT_SECONDS;
      if (this.#seconds[slot] !== second) continue;
      for (let kpi = 0; kpi < track.width; kpi++) {
        const value = track.values[slot * track.width + kpi] ?? Number.NaN;
        if (Number.isFinite(value)) rollUp.add(kpi, 1, value, value, value);
      }
    }
    return rollUp;
  }

  #open(key: string, width: number) {
    if (this.#tracks.size >= MAX_SUBJECTS) return undefined;
    const track = { width, values: new Float32Array(width * RECENT_SECONDS).fill(Number.NaN), seenIn: 0 };
    this.#tracks.set(key, track);
    return track;
  }
}
