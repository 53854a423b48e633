import { expect, it } from 'vitest';
import { fillGap, MAX_LINES, toSegment, trimBuffer } from './log-buffer.ts';
import { mergeRows } from './merge-rows.ts';

/** Lines of one byte each, so that an offset is a line number. */
const chunk = (start, end) => ({
  start,
  end,
  fileId: 'a',
  lines: Array.from({ length: end - start }, (_, n) => String(start + n)),
});
const flood = () => Array.from({ length: 100 }, (_, n) => toSegment(chunk(n * 1000, n * 1000 + 1000)));

it('keeps the newest lines while following', () => {
  const { segments, lostEnd } = trimBuffer(flood());
  expect([segments[0].start, segments.at(-1).end, lostEnd]).toEqual([100_000 - MAX_LINES, 100_000, false]);
});

it('keeps what is around the line being read', () => {
  const all = flood();
  const { segments, lostEnd } = trimBuffer(all, all[30].rows[5].key);
  expect([segments[0].start, segments.at(-1).end, lostEnd]).toEqual([20_000, 40_000, true]);
});

it('does not grow while a filter lets nothing through', () => {
  const hidden = flood().map((segment) => ({ ...segment, rows: [] }));
  expect(trimBuffer(hidden).segments).toMatchObject([{ start: 0, end: 100_000 }]);
});

it('fills a gap from its start, once', () => {
  const gap = { type: 'skipped', start: 0, end: 10, count: 10, fileId: 'a' } as const;
  const once = fillGap([toSegment(gap)], gap, chunk(0, 4));
  expect(once).toMatchObject([{ end: 4 }, { rows: [{ note: { start: 4, count: 6 } }] }]);
  expect(fillGap(once, gap, chunk(0, 4))).toEqual(once);
  expect(fillGap([toSegment(gap)], gap, chunk(0, 10))).toHaveLength(1);
});

it('merges replicas by time, and keeps a stack trace that comes late with its line', () => {
  const row = (key, replica, time, text) => ({ key, replica, time, text });
  const early = mergeRows([], [row(1, 'a', 5, 'failed'), row(2, 'b', 4, 'before'), row(3, 'b', 5, 'same time')]);
  const texts = mergeRows(early, [row(4, 'a', 5, '\tat x')]).map(({ text }) => text);
  expect(texts).toEqual(['before', 'failed', '\tat x', 'same time']);
});
