import type { Snapshot } from './snapshot.ts';

const MAX_RETRY_MS = 5000;
const MAX_PAUSE_MS = 10_000;
/**
 * The least gap between two readings, as a fraction of the interval. A timer may fire a little before its turn, and
 * that reading must not count as the previous turn.
 */
const MIN_GAP_FRACTION = 0.1;

export interface PollTiming {
  interval: number;
  /** When the last reading began, and how long it took. */
  began: number;
  took: number;
  snapshot: Pick<Snapshot, 'listMs' | 'waitMs'> | null;
  failures: number;
  /** This broker's offset within the interval, from 0 to below 1. Undefined if it is the only broker. */
  turn: number | undefined;
}

/** Brokers take turns, so that their readings neither hold each other up nor stall the console together. */
export function nextReadingAt({ interval, began, took, snapshot, failures, turn }: PollTiming): number {
  if (failures) return began + took + Math.max(interval, Math.min(failures * 500, MAX_RETRY_MS));
  // Pause for as long as the lists took, and as long again as the broker needed for them, so that polling keeps a slow
  // broker busy for at most a third of the time. The pause is capped, so that old figures do not pass for current ones.
  const pauseEnd = began + took + Math.min(snapshot ? snapshot.listMs + snapshot.waitMs : 0, MAX_PAUSE_MS);
  if (turn === undefined) return Math.max(began + interval, pauseEnd);
  const ownTurn = (Math.ceil(began / interval + MIN_GAP_FRACTION - turn) + turn) * interval;
  return Math.max(ownTurn, pauseEnd);
}
