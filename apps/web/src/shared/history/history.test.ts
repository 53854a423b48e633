import { expect, test } from 'vitest';
import { chartColumns, formatStep } from './chart-columns.ts';
import { CHARTS } from './charts.ts';
import { clampSpan, timeRangeFromUrl } from './time-span.ts';

const [, pending] = CHARTS.instance;

test('a step between two gaps has a width, and the gaps stay', () => {
  const series = { pending: { min: [null, 0, null], mean: [null, 1, null], max: [null, 4, null] } };
  const [times, mean, max] = chartColumns({ from: 0, stepMs: 10, now: 30, series }, pending);
  expect(times).toEqual([0, 9, 10, 19, 20, 29]);
  expect(mean).toEqual([null, null, 1, 1, null, null]);
  expect(max).toEqual([null, null, 4, 4, null, null]);
});

test('a gap does not read as zero, nor does a small mean', () => {
  expect(formatStep([null, null, null], pending)).toBe('no figure');
  expect(formatStep([0.0167, 1234, 0], pending)).toBe('0.017 (0–1,234)');
  expect(formatStep([0.5, 0.5, 0.5], { ...pending, percent: true })).toBe('50%');
});

test('a zoom stays out of the future and above ten seconds, and a broken address shows the default', () => {
  expect(clampSpan({ from: 80_000, to: 140_000 }, 100_000)).toEqual({ from: 40_000, to: 100_000 });
  expect(clampSpan({ from: 50_000, to: 50_002 }, 100_000)).toEqual({ from: 45_001, to: 55_001 });
  expect(timeRangeFromUrl({ range: '2x', from: 'soon', to: '2026-01-01' })).toMatchObject({
    range: { value: '5m' },
    zoom: null,
  });
});
