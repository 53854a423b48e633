import { expect, test } from 'vitest';
import { daysLeft } from './days-left.ts';

test.each([
  ['2026-03-01', 0],
  ['20260331', 30],
  ['2026/02/28', -1],
  ['UNLIMITED', null],
  ['00000000', null],
])('%s leaves %s days on 1 March 2026', (expiry, days) => {
  expect(daysLeft(expiry, Date.parse('2026-03-01T23:00:00Z'))).toBe(days);
});
