import { expect, test } from 'vitest';
import { arrangeRows } from './instance-view.ts';

const instance = (name, busyWorkers, more = {}) => ({
  installation: 'local',
  id: name,
  name,
  status: 'ONLINE',
  kpis: { busyWorkers },
  ...more,
});
const names = ({ rows }) => rows.map(({ name }) => name);

test('names sort as people count, also when the address names no known column', () => {
  const all = [instance('Pay10', 1), instance('pay2', 1)];
  expect(names(arrangeRows(all, { sort: '-constructor' }))).toEqual(['pay2', 'Pay10']);
});

test('unknown figures sort last in both directions', () => {
  const all = [instance('A', null), instance('B', 0), instance('C', 5)];
  expect(names(arrangeRows(all, { sort: 'busy' }))).toEqual(['B', 'C', 'A']);
  expect(names(arrangeRows(all, { sort: '-busy' }))).toEqual(['C', 'B', 'A']);
});

test('a search needs each of its words, as plain text in any case', () => {
  const all = [
    instance('A', 0, { address: 'RPC/PAYROLL/CALLNAT' }),
    instance('B', 0, { address: 'RPC/ORDERS/CALLNAT' }),
  ];
  expect(names(arrangeRows(all, { q: ' Local payroll ' }))).toEqual(['A']);
  expect(names(arrangeRows(all, { q: '.*' }))).toEqual([]);
});

test('rows keep their place while their values change, and the list says that it is outdated', () => {
  const view = { sort: '-busy' };
  const first = arrangeRows([instance('A', 5), instance('B', 1)], view);
  const second = arrangeRows([instance('A', 0), instance('B', 9)], view, first.rows);
  expect(second.rows).toEqual([instance('A', 0), instance('B', 9)]);
  expect([first.outdated, second.outdated]).toEqual([false, true]);
});

test('a new match joins at the end, a row that stops matching stays, and a deleted one goes', () => {
  const view = { status: 'FAILED' };
  const failed = { status: 'FAILED' };
  const first = arrangeRows([instance('A', 0), instance('B', 0, failed), instance('C', 0, failed)], view);
  expect(names(arrangeRows([instance('A', 0, failed), instance('B', 0)], view, first.rows))).toEqual(['B', 'A']);
});
