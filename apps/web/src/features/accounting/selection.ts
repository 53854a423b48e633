import type { AccountingGrouping, AccountingSelection } from '@exx/contract';
import { formatTime } from '../../lib/format.ts';
import type { UrlState } from '../../ui/url-state.ts';

export const HOUR_MS = 3_600_000;
/** Stands for an empty key, because empty parameters are dropped from the URL. */
const NO_KEY = '(none)';
export const GROUPINGS = { service: 'Service', user: 'User', program: 'Program', hour: 'Hour' };
export const FILTERS = ['service', 'user', 'program'] as const;

const day = (now: Date, shift: number) => new Date(now.getFullYear(), now.getMonth(), now.getDate() + shift);
const month = (now: Date, shift: number) => new Date(now.getFullYear(), now.getMonth() + shift);

type Bounds = (now: Date, state: UrlState) => Date[];
export const RANGES: [value: string, label: string, bounds: Bounds][] = [
  ['', 'All time', () => []],
  ['today', 'Today', (now) => [day(now, 0), day(now, 1)]],
  ['yesterday', 'Yesterday', (now) => [day(now, -1), day(now, 0)]],
  ['week', 'Last 7 days', (now) => [day(now, -6), day(now, 1)]],
  ['month', 'This month', (now) => [month(now, 0), month(now, 1)]],
  ['last-month', 'Last month', (now) => [month(now, -1), month(now, 0)]],
  ['custom', 'Custom', (_, { from = '', to = '' }) => [new Date(from), new Date(to)]],
];

export function selectionFromUrl(state: UrlState, now = new Date()): AccountingSelection {
  const bounds = RANGES.find(([value]) => value === state.range)?.[2](now, state) ?? [];
  const [from, to] = bounds.map((time) => time.toJSON() ?? undefined);
  const [service, user, program] = FILTERS.map((name) => (state[name] === NO_KEY ? '' : state[name]));
  const by = Object.hasOwn(GROUPINGS, state.by ?? '') ? (state.by as AccountingGrouping) : 'service';
  return { by, from, to, installation: state.installation, service, user, program };
}

export const formatGroupKey = (by: AccountingGrouping, key: string) =>
  by === 'hour' ? formatTime(key).slice(0, 16) : key || NO_KEY;

/** Returns URL params that filter the report to one group, and group it by the next dimension without a filter. */
export function drillInto(state: UrlState, by: AccountingGrouping, key: string): UrlState {
  const next = FILTERS.find((name) => name !== by && !state[name]) ?? 'hour';
  if (by !== 'hour') return { [by]: key || NO_KEY, by: next };
  return { range: 'custom', from: key, to: new Date(Date.parse(key) + HOUR_MS).toISOString(), by: next };
}
