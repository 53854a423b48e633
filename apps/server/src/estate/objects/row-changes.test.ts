import { expect, test } from 'vitest';
import { diffRows, filterRows } from './row-changes.ts';

const rows = (records) => new Map(Object.entries(records));

test('only what changed is sent', () => {
  const before = rows({ a: { X: 1, Y: 1 }, b: { X: 2, Y: 2 }, c: { X: 3, Y: 3 }, e: { X: 5, Y: 5 } });
  const after = rows({ a: { X: 1, Y: 0 }, b: { X: 2, Y: 2 }, d: { X: 4, Y: 4 }, e: { X: 5 } });
  expect(diffRows(before, after)).toEqual({
    set: [
      ['d', { X: 4, Y: 4 }],
      ['e', { X: 5 }],
    ],
    patched: [['a', { Y: 0 }]],
    removed: ['c'],
  });
});

test('rows beyond the limit are counted, and found by a filter', () => {
  const all = rows(Array.from({ length: 10_002 }, (_, at) => ({ ID: `U${at}` })));
  expect([filterRows(all, {}).rows.size, filterRows(all, {}).total]).toEqual([10_000, 10_002]);
  expect([...filterRows(all, { search: 'u10001' }).rows.values()]).toEqual([{ ID: 'U10001' }]);
  expect(filterRows(all, { where: { ID: 'U1' } }).total).toBe(1);
});
