import type { UrlState } from '../../ui/url-state.ts';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

export const RANGES = [
  { value: '5m', label: '5 min', ms: 5 * MINUTE, refreshMs: 1000 },
  { value: '1h', label: '1 h', ms: 60 * MINUTE, refreshMs: 10_000 },
  { value: '6h', label: '6 h', ms: 360 * MINUTE, refreshMs: MINUTE },
  { value: '24h', label: '24 h', ms: DAY, refreshMs: MINUTE },
  { value: '7d', label: '7 d', ms: 7 * DAY, refreshMs: 5 * MINUTE },
  { value: '30d', label: '30 d', ms: 30 * DAY, refreshMs: 5 * MINUTE },
  { value: '1y', label: '1 y', ms: 365 * DAY, refreshMs: 5 * MINUTE },
] as const;

const [SHORTEST_MS, LONGEST_MS] = [10_000, 365 * DAY];

/** A time span in Unix milliseconds. */
export interface TimeSpan {
  from: number;
  to: number;
}

/** The nearest span that is neither too short nor too long, and does not reach into the future. */
export function clampSpan({ from, to }: TimeSpan, now: number): TimeSpan {
  const length = Math.min(Math.max(to - from, SHORTEST_MS), LONGEST_MS);
  const end = Math.max(length, Math.min((from + to + length) / 2, now));
  return { from: Math.round(end - length), to: Math.round(end) };
}

/** Reads the range and the zoom from the URL, and ignores invalid values. */
export function timeRangeFromUrl(url: UrlState) {
  const [from, to] = [Date.parse(url.from ?? ''), Date.parse(url.to ?? '')];
  return { range: RANGES.find(({ value }) => value === url.range) ?? RANGES[0], zoom: from < to ? { from, to } : null };
}

export const isoSpan = ({ from, to }: TimeSpan) => ({
  from: new Date(from).toISOString(),
  to: new Date(to).toISOString(),
});
