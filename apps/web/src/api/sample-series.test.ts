import { expect, test } from 'vitest';
import { appendSample, toSample } from './sample-series.ts';

test('stale figures become a gap', () => {
  const instance = { kpis: { activeWorkers: 4, busyWorkers: 0 }, pending: 2, staleSince: null };
  expect(toSample(instance, 7)).toEqual([7, 4, 0, 2]);
  expect(toSample({ ...instance, staleSince: '2026-01-01T00:00:00Z' }, 7)).toEqual([7, null, null, null]);
});

test('unchanged figures and those older than the last step add nothing', () => {
  const samples = [[1000, 4, 2, 0]];
  expect(appendSample(samples, [2000, 4, 2, 0])).toBe(samples);
  expect(appendSample(samples, [500, 1, 1, 1])).toBe(samples);
});

test('old steps are dropped, except the one that reaches into the window', () => {
  const samples = [0, 50_000, 200_000].map((at, busy) => [at, 4, busy, 0]);
  expect(appendSample(samples, [400_000, 4, 4, 0]).map(([at]) => at)).toEqual([50_000, 200_000, 400_000]);
});
