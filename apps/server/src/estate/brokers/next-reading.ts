import type { Snapshot } from './snapshot.ts';

const MAX_RETRY_MS = 5000;
const MAX_REST_MS = 10_000;
/** Of the interval. A timer may fire a little before its turn, which must not count as the turn before. */
const LEAST_GAP = 0.1;

export interface PollTiming {
  interval: number;
  /** When the last reading began, and how long it took. */
  began: number;
  took: number;
  snapshot: Pick<Snapshot, 'listMs' | 'waitMs'> | null;
  failures: number;
  /** With several brokers: this one's place in the interval, from 0 to below 1. */
  turn: number | undefined;
}

/** Brokers take turns, so that their readings neither hold each other up nor stall the console together. */
export function nextReadingAt({ interval, began, took, snapshot, failures, turn }: PollTiming): number {
  if (failures) return began + took + Math.max(interval, Math.min(failures * 500, MAX_RETRY_MS));
  // Time spent waiting for the broker counts twice. No rest is so long that old figures would pass for current.
  const rested = began + took + Math.min(snapshot ? snapshot.listMs + snapshot.waitMs : 0, MAX_REST_MS);
  if (turn === undefined) return Math.max(began + interval, rested);
  const ownTurn = (Math.ceil(began / interval + LEAST_GAP - turn) + turn) * interval;
  return Math.max(ownTurn, rested);
}
