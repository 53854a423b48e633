import type { ObjectField, ObjectRecord } from '@exx/contract';
import { formatNumber, formatTime } from '../../../lib/format.ts';

type Value = ObjectRecord[string];

const TIME_UNITS = [
  ['d', 86_400, Number.POSITIVE_INFINITY],
  ['h', 3600, 24],
  ['min', 60, 60],
  ['s', 1, 60],
] as const;

/** Uses the two largest units, so that a time-out of 150 s does not read as 2 min. */
function duration(total: number): string {
  const parts = TIME_UNITS.map(([unit, seconds, wrap]) => ({ unit, amount: Math.floor(total / seconds) % wrap }));
  const first = parts.findIndex(({ amount }) => amount > 0);
  if (first < 0) return '0 s';
  const shown = parts.slice(first, first + 2).filter(({ amount }) => amount > 0);
  return shown.map(({ amount, unit }) => `${formatNumber(amount)} ${unit}`).join(' ');
}

const BYTE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];

function size(bytes: number): string {
  const power = Math.min(BYTE_UNITS.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${formatNumber(Math.round((bytes / 1024 ** power) * 10) / 10)} ${BYTE_UNITS[power]}`;
}

const FORMATS: Record<ObjectField['kind'], (value: Value) => string> = {
  text: String,
  id: (value) => plainText(value),
  count: (value) => formatNumber(BigInt(value)),
  seconds: (value) => duration(Number(value)),
  bytes: (value) => size(Number(value)),
  percent: (value) => `${value} %`,
  time: (value) => (value ? formatTime(Number(value) * 1000) : ''),
  code: (value) => `code ${value}`,
};

/** A field that holds several values separates them with NUL. */
export const splitValues = (value: Value | undefined) =>
  value === undefined || value === '' ? [] : String(value).split('\0');

export const plainText = (value: Value | undefined) => splitValues(value).join(', ');

/** Formats a field's value for display. A missing value gives an empty string. */
export function fieldText({ kind, words }: ObjectField, value: Value | undefined): string {
  if (value === undefined || value === '') return '';
  return (words && Object.hasOwn(words, value) && words[value]) || FORMATS[kind](value);
}

export const isNumeric = ({ kind }: ObjectField) => ['count', 'seconds', 'bytes', 'percent'].includes(kind);
