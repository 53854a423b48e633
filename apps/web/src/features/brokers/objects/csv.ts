import type { ObjectField, ObjectRecord } from '@exx/contract';
import { csvLine } from '@exx/text';
import { fieldText, plainText } from './field-text.ts';

const UNITS: Partial<Record<ObjectField['kind'], string>> = { seconds: ' (s)', bytes: ' (bytes)', percent: ' (%)' };

function exported(field: ObjectField, value: ObjectRecord[string] | undefined): string {
  if (field.kind === 'time') return value ? new Date(Number(value) * 1000).toISOString() : '';
  return field.kind === 'code' ? fieldText(field, value) : plainText(value);
}

/** RFC 4180, with the byte order mark that Excel needs. Figures are exact, not rounded as on screen. */
export function toCsv(columns: ObjectField[], records: ObjectRecord[]): string {
  const headings = columns.map(({ label, kind }) => label + (UNITS[kind] ?? ''));
  const rows = records.map((record) => columns.map((field) => exported(field, record[field.name])));
  return `\uFEFF${[headings, ...rows].map(csvLine).join('')}`;
}
