import { expect, it } from 'vitest';
import {
  formatDuration,
  formatDurationInTwoUnits,
  formatExactDuration,
  formatMicroseconds,
  formatSeconds,
  formatSize,
} from './index.ts';

it.each([
  [-5, '0 s', '0 s', '0 s'],
  [119, '119 s', '119 s', '1 min 59 s'],
  [150, '2 min', '2 min', '2 min 30 s'],
  [7205, '2 h', '2 h', '2 h'],
  [180_000, '2 d', '50 h', '2 d 2 h'],
])('formats %i seconds', (seconds, rounded, withoutDays, twoUnits) => {
  expect(formatDuration(seconds * 1000)).toBe(rounded);
  expect(formatDuration(seconds * 1000, { largestUnit: 'h' })).toBe(withoutDays);
  expect(formatDurationInTwoUnits(seconds * 1000)).toBe(twoUnits);
});

it('formats chosen and measured times', () => {
  expect([150_000, 7_200_000].map(formatExactDuration)).toEqual(['150 s', '120 min']);
  expect([499, 1_200_000].map(formatSeconds)).toEqual(['< 1 s', '1,200 s']);
  expect([420, 2_500_000].map(formatMicroseconds)).toEqual(['0.4 ms', '2.5 s']);
});

it.each([
  [0, '0 bytes', '0 B'],
  [1023, '1023 bytes', '1,023 B'],
  [2048, '2.0 KiB', '2 KiB'],
  [1.5 * 2 ** 30, '1.5 GiB', '1.5 GiB'],
  [2 ** 50, '1024.0 TiB', '1,024 TiB'],
])('formats %i bytes', (bytes, usual, compact) => {
  expect([formatSize(bytes), formatSize(bytes, { compact: true })]).toEqual([usual, compact]);
});
