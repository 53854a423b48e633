import pLimit from 'p-limit';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { lastLinesOf } from '../../operations/lifecycle/failure.ts';
import { timeOf } from '../../operations/logs/log-time.ts';
import type { DiagnosisServices } from './services.ts';

const READS_AT_ONCE = 4;
const MAX_LINE = 400;
/** Security, the attribute file, the connection, and a missing logon. */
const REFUSAL = /(?<![\w-])(?:0008|0021|0215) ?\d{4}(?![\w-])|\b0020 ?0134\b/;

export const clipped = (line: string) => (line.length > MAX_LINE ? `${line.slice(0, MAX_LINE)}…` : line);

/** A log outlives a run. A line without a time is believed only of a run that never registered. */
export function findBrokerRefusal(lines: string[], run: { startedAt: number; wasOnline: boolean }, hostZone?: string) {
  for (const line of lines.toReversed()) {
    const code = REFUSAL.exec(line)?.[0].replace(' ', '');
    if (!code) continue;
    const time = timeOf(line, hostZone);
    // Some logs have whole seconds only.
    const startedAt = time !== null && time % 1000 === 0 ? run.startedAt - (run.startedAt % 1000) : run.startedAt;
    if (time === null ? !run.wasOnline : time >= startedAt) return { code, line: clipped(line) };
  }
  return undefined;
}

/** The last log lines of instances in trouble. They are read in the background, so a slow host holds up nothing. */
export class LogTails {
  readonly #tails = new WeakMap<object, { lines?: string[]; nextAt: number }>();
  readonly #limit = pLimit(READS_AT_ONCE);
  readonly #services: DiagnosisServices;
  readonly #rereadMs: number;

  constructor(services: DiagnosisServices, rereadMs: number) {
    this.#services = services;
    this.#rereadMs = rereadMs;
  }

  /** Undefined until they have been read. */
  of(instance: InstanceState): string[] | undefined {
    if (!instance.run) return instance.failure?.lastLines ?? [];
    const tail = this.#tails.get(instance.run) ?? { nextAt: 0 };
    this.#tails.set(instance.run, tail);
    if (Date.now() >= tail.nextAt) {
      tail.nextAt = Number.POSITIVE_INFINITY;
      // The more are waiting, the longer until the next read.
      const pauseMs = this.#rereadMs * (1 + this.#limit.pendingCount / 20);
      void this.#limit(async () => {
        tail.lines = await lastLinesOf(this.#services, instance).catch(() => []);
        tail.nextAt = Date.now() + pauseMs;
      });
    }
    return tail.lines;
  }
}
