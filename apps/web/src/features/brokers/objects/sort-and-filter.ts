import { isInternalService, type ObjectField, type ObjectRecord } from '@exx/contract';
import { fieldText } from './field-text.ts';

export type ObjectRow = [key: string, record: ObjectRecord];

const collate = new Intl.Collator('en', { numeric: true }).compare;

/** A record is internal only if all its services are. A server's address field lists every service that it offers. */
export const isInternal = ({ address }: ObjectRecord) => String(address).split('\0').every(isInternalService);

/** Searches the raw value of every field, and the formatted text of the visible columns. */
export const recordMatchesSearch = (record: ObjectRecord, needle: string, columns: ObjectField[]) =>
  Object.values(record).some((value) => String(value).toLowerCase().includes(needle)) ||
  columns.some((field) => fieldText(field, record[field.name]).toLowerCase().includes(needle));

export function sortRows(rows: ObjectRow[], field: ObjectField, descending: boolean): ObjectRow[] {
  const sortValue = ({ [field.name]: value = '' }: ObjectRecord) =>
    field.kind === 'code' ? fieldText(field, value) : value;
  const compare = (a: string | number, b: string | number) =>
    typeof a === 'number' && typeof b === 'number' ? a - b : collate(String(a), String(b));
  return rows
    .map((row) => ({ row, value: sortValue(row[1]) }))
    .sort((a, b) => (descending ? -1 : 1) * compare(a.value, b.value))
    .map(({ row }) => row);
}

/** Rows that were shown keep their order; new ones follow. */
export function keepOrder(sorted: ObjectRow[], shown: ObjectRow[]): ObjectRow[] {
  const remaining = new Map(sorted.map((row) => [row[0], row]));
  const kept: ObjectRow[] = [];
  for (const [key] of shown) {
    const row = remaining.get(key);
    if (row) kept.push(row);
    remaining.delete(key);
  }
  return [...kept, ...remaining.values()];
}
