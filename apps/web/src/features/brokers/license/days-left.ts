const DAY_MS = 86_400_000;

/** Whole days from `now` to the expiry date, by the UTC calendar. Null for any text that is not a date. */
export function daysLeft(expiry: string, now: number): number | null {
  const [, year, month, day] = /^(\d{4})[-/]?(\d\d)[-/]?(\d\d)$/.exec(expiry.trim()) ?? [];
  const end = Date.parse(`${year}-${month}-${day}T00:00:00Z`);
  return year && !Number.isNaN(end) ? end / DAY_MS - Math.floor(now / DAY_MS) : null;
}
