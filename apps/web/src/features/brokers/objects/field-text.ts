import type { ObjectField, ObjectRecord } from '@exx/contract';
import { formatDurationInTwoUnits, formatNumber, formatSize } from '@exx/text';
import { formatTime } from '../../../lib/format.ts';

type Value = ObjectRecord[string];

const FORMATS: Record<ObjectField['kind'], (value: Value) => string> = {
  text: String,
  id: (value) => plainText(value),
  count: (value) => formatNumber(BigInt(value)),
  seconds: (value) => formatDurationInTwoUnits(Number(value) * 1000),
  bytes: (value) => formatSize(Number(value), { compact: true }),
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
