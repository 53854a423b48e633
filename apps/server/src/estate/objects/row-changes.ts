import type { CisRecord } from '@exx/cis';
import type { ObjectChanges, ObjectWatch } from '@exx/contract';
import { type Rows, SEPARATOR } from './rows.ts';

const MAX_ROWS = 10_000;

/** The matching rows up to the limit, and how many match in all. */
export function filterRows(
  all: Rows,
  { where = {}, search = '' }: Pick<ObjectWatch, 'where' | 'search'>,
  limit = MAX_ROWS,
) {
  const conditions = Object.entries(where);
  const needle = search.toLowerCase();
  const rows: Rows = new Map();
  let total = 0;
  for (const [key, record] of all) {
    if (!conditions.every(([field, value]) => String(record[field]).split(SEPARATOR).includes(value))) continue;
    if (needle && !Object.values(record).some((value) => String(value).toLowerCase().includes(needle))) continue;
    if (++total <= limit) rows.set(key, record);
  }
  return { rows, total };
}

export function diffRows(before: Rows, after: Rows): Omit<ObjectChanges, 'id' | 'status'> {
  const set: ObjectChanges['set'] = [];
  const patched: ObjectChanges['patched'] = [];
  for (const [key, record] of after) {
    const old = before.get(key);
    // Send the whole record if its fields differ, as they do when a broker restarts with another version.
    if (!old || Object.keys(old).length !== Object.keys(record).length) {
      set.push([key, record]);
      continue;
    }
    let patch: CisRecord | undefined;
    for (const field in record) {
      const value = record[field];
      if (value !== undefined && value !== old[field]) patch = Object.assign(patch ?? {}, { [field]: value });
    }
    if (patch) patched.push([key, patch]);
  }
  return { set, patched, removed: [...before.keys()].filter((key) => !after.has(key)) };
}
