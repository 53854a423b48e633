import { expect, test } from 'vitest';
import { drillInto, selectionFromUrl } from './selection.ts';

test.each([
  [new Date(2026, 0, 15), new Date(2025, 11, 1), new Date(2026, 0, 1)],
  [new Date(2026, 2, 31), new Date(2026, 1, 1), new Date(2026, 2, 1)],
])('last month is the calendar month before %s', (now, from, to) => {
  expect(selectionFromUrl({ range: 'last-month' }, now)).toMatchObject({ from: from.toJSON(), to: to.toJSON() });
});

test('drills into an hour, and into the rows that name no program', () => {
  const hour = drillInto({ service: 'A/B/C' }, 'hour', '2026-10-25T00:00:00.000Z');
  expect(selectionFromUrl(hour)).toEqual({
    by: 'user',
    from: '2026-10-25T00:00:00.000Z',
    to: '2026-10-25T01:00:00.000Z',
  });
  expect(selectionFromUrl(drillInto({}, 'program', ''))).toEqual({ by: 'service', program: '' });
});

test('ignores nonsense in the address', () => {
  expect(selectionFromUrl({ by: 'constructor', range: 'custom', from: 'soon' })).toEqual({ by: 'service' });
});
