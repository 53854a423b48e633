import {
  editServices,
  readConfig,
  type ServiceEdit,
  type ServiceRow,
  type ServiceValues,
  serviceTable,
} from '@exx/config';
import { parseDocument } from '../editor/parsed-text.ts';

export interface DraftRow extends ServiceRow {
  change?: 'added' | 'changed' | 'removed';
  /** Whether an earlier definition has the same address, and so hides this one. */
  shadowed?: boolean;
}

function markShadowed(rows: DraftRow[]): DraftRow[] {
  const first = new Map(rows.toReversed().map((row) => [row.address, row]));
  return rows.map((row) => (first.get(row.address) === row ? row : { ...row, shadowed: true }));
}

const addressOf = (edit: ServiceEdit) => ('add' in edit ? edit.add : 'remove' in edit ? edit.remove : edit.address);

/** A draft holds at most one edit for each address. */
const findEdit = (edits: ServiceEdit[], address: string) => edits.find((edit) => addressOf(edit) === address);

export const withoutEdit = (edits: ServiceEdit[], address: string) =>
  edits.filter((edit) => addressOf(edit) !== address);

/** The values that a service sets itself. */
export const ownValues = (row: ServiceRow | undefined): Record<string, string> =>
  Object.fromEntries(
    Object.entries(row?.attributes ?? {}).flatMap(([name, { source, value }]) =>
      source === 'own' ? [[name, value]] : [],
    ),
  );

/** Makes `wanted` a service's own values; an empty one is inherited. `saved` is the service in the file, if it is there. */
export function withValues(
  edits: ServiceEdit[],
  address: string,
  saved: ServiceRow | undefined,
  wanted: Record<string, string>,
): ServiceEdit[] {
  const before = ownValues(saved);
  const set: ServiceValues = {};
  for (const name of Object.keys({ ...before, ...wanted })) {
    const value = wanted[name]?.trim();
    if (value !== before[name] && (value || name in before)) set[name] = value || null;
  }
  if (saved && Object.keys(set).length === 0) return withoutEdit(edits, address);
  const edit = saved ? { address, set } : { add: address, set };
  // The edit keeps its position, because the order of added wildcards decides which of them applies.
  const former = findEdit(edits, address);
  return former ? edits.map((other) => (other === former ? edit : other)) : [...edits, edit];
}

export function withoutService(edits: ServiceEdit[], address: string): ServiceEdit[] {
  const former = findEdit(edits, address);
  return [...withoutEdit(edits, address), ...(former && 'add' in former ? [] : [{ remove: address }])];
}

/** The services as they would be after the edits, with removed ones still in their place. Throws a ConfigError. */
export function previewServiceEdits(text: string, edits: ServiceEdit[]) {
  const stored = parseDocument('attributes', text);
  const saved = serviceTable(stored);
  if (edits.length === 0) return { document: stored, saved, rows: markShadowed(saved) };
  const document = readConfig(editServices(stored, edits), { format: 'attributes', encoding: stored.encoding });
  const rows: DraftRow[] = serviceTable(document).map((row) => {
    const edit = findEdit(edits, row.address);
    return edit ? { ...row, change: 'add' in edit ? 'added' : 'changed' } : row;
  });
  saved.forEach((row, index) => {
    const edit = findEdit(edits, row.address);
    if (edit && 'remove' in edit) rows.splice(index, 0, { ...row, change: 'removed' });
  });
  return { document, saved, rows: markShadowed(rows) };
}

/** What a service would have if it set nothing itself. */
export function inheritedValues(text: string, address: string): ServiceRow['attributes'] {
  const document = parseDocument('attributes', text);
  const section =
    document.definitions.find((one) => one.address === address)?.section ??
    document.sections.findLast(({ name }) => name === 'SERVICE');
  const bare = {
    address: '*/*/*',
    line: 0,
    start: 0,
    end: 0,
    entries: [],
    section: section ?? { name: 'SERVICE', line: 0, start: 0, end: 0, entries: [] },
  };
  return serviceTable({ ...document, definitions: [bare] })[0]?.attributes ?? {};
}

export function serviceMatchesFilter({ address, attributes }: ServiceRow, filter: string): boolean {
  const settings = Object.entries(attributes).filter(([, { source }]) => source !== 'built-in');
  const text = [address, ...settings.map(([name, { value }]) => `${name}=${value}`)].join(' ').toLowerCase();
  return filter
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}
