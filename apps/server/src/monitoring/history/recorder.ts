import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { HistoryStore } from './history-store.ts';
import { RECENT_SECONDS, RecentSamples, type SubjectSample } from './recent-samples.ts';
import { DAY, MINUTE, RollUp, startOf, TIERS } from './roll-up.ts';

const WRITE_BATCH_SIZE = 100;

/** Takes figures second by second, moves ended minutes to the archive, and reads from both. Times are Unix seconds. */
export class Recorder {
  readonly recent = new RecentSamples();
  readonly #historyStore: HistoryStore;
  readonly #unwritten = new Set<number>();
  #now = 0;

  constructor(historyStore: HistoryStore) {
    this.#historyStore = historyStore;
  }

  record(second: number, samples: Iterable<SubjectSample>): void {
    this.#now = second;
    if (this.recent.record(second, samples)) this.#unwritten.add(startOf(second, MINUTE));
  }

  /** Says whether a minute was due. After a failure it stays due for as long as memory holds it. */
  async flush(): Promise<boolean> {
    const due = [...this.#unwritten].filter((minute) => minute !== startOf(this.#now, MINUTE));
    for (const minute of due) {
      const keys = this.recent.minutes().includes(minute) ? this.recent.keys() : [];
      while (keys.length > 0) {
        const slice = keys
          .splice(0, WRITE_BATCH_SIZE)
          .map((key) => [key, this.recent.rollUp(key, minute, MINUTE)] as const);
        await this.#historyStore.write(minute, new Map(slice.filter(([, rollUp]) => !rollUp.isEmpty)));
        await yieldToEventLoop();
      }
      this.#unwritten.delete(minute);
    }
    return due.length > 0;
  }

  /** Equal steps that cover the span, from the finest data that reaches back to its start. */
  async read(key: string, span: { from: number; to: number; points: number }, now: number) {
    const age = now - span.from;
    const tier = age < RECENT_SECONDS ? 1 : (TIERS.find(({ step, keep }) => age < step * (keep - 1))?.step ?? DAY);
    const step = tier * Math.max(1, Math.ceil((span.to - span.from) / span.points / tier));
    const from = startOf(span.from, step);
    const count = Math.ceil((span.to - from) / step);
    const points = Array.from({ length: count }, (_, index) =>
      tier === 1 ? this.recent.rollUp(key, from + index * step, Math.min(step, RECENT_SECONDS)) : new RollUp(0),
    );
    if (tier === 1) return { from, step, points };

    const minutes = this.recent.minutes();
    const [stored, ...written] = await this.#historyStore.read(key, [
      { step: tier, from, to: from + count * step },
      ...minutes.map((minute) => ({ step: MINUTE, from: minute, to: minute + MINUTE })),
    ]);
    const add = (at: number, rollUp: RollUp) => points[Math.floor((at - from) / step)]?.merge(rollUp);
    for (const [at, rollUp] of stored ?? []) add(at, rollUp);
    for (const [index, minute] of minutes.entries()) {
      if (!written[index]?.size) add(minute, this.recent.rollUp(key, minute, MINUTE));
    }
    return { from, step, points };
  }
}
