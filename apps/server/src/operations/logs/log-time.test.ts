import { expect, test } from 'vitest';
import { timeOf } from './log-time.ts';

test.each([
  ['2026-01-10 12:00:00.5 x', 'Asia/Kolkata', '2026-01-10T06:30:00.500Z'],
  ['2026-07-10 12:00:00 x', 'America/New_York', '2026-07-10T16:00:00.000Z'],
  ['2026-03-29 03:00:00 x', 'Europe/Berlin', '2026-03-29T01:00:00.000Z'],
  ['2026-10-25 02:30:00 x', 'Europe/Berlin', '2026-10-25T00:30:00.000Z'],
  ['2026-01-10T12:00:00+01:00 x', 'Asia/Tokyo', '2026-01-10T11:00:00.000Z'],
])("reads %s in its host's zone %s", (line, zone, moment) => {
  expect(new Date(timeOf(line, zone)).toISOString()).toBe(moment);
});
