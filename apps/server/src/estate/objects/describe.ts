import { fieldValues, type ObjectType, objectFields, objectTypes, uowStatuses } from '@exx/cis';
import type { ObjectField, ObjectTypeInfo } from '@exx/contract';
import { familyOf } from './fields/families.ts';
import type { FieldGroups, FieldWording } from './fields/field-groups.ts';
import { sharedFields } from './fields/shared.ts';
import { typeTable } from './type-table.ts';

const WORDS: Record<string, Record<string, string>> = {
  ...fieldValues,
  'INFO_PSF.UWSTATUS': Object.fromEntries(
    Object.entries(uowStatuses).flatMap(([word, code]) => (code === null ? [] : [[code, word]])),
  ),
  'INFO_PSF.CUOWSTATSTORE': { 255: 'not kept' },
  'INFO_BKR.TOTAL-STORAGE-LIMIT': { 0: 'none' },
  'INFO_RESOURCE_USAGE.TOTAL-STORAGE-LIMIT': { 0: 'none' },
};

const entriesOf = (groups: FieldGroups) =>
  Object.entries(groups).flatMap(([group, fields]) =>
    Object.entries(fields).map(([name, wording]) => ({ name, group, wording })),
  );

export function describeType(type: ObjectType): ObjectTypeInfo {
  const { label, fields: typeFields = {}, columns: listed } = typeTable[type];
  const columns = listed?.split(' ') ?? [];
  const known = [...entriesOf(typeFields), ...entriesOf(sharedFields)];
  const names = [...new Set([...columns, ...objectFields(type).map(({ name }) => name)])];

  function describeField(name: string): ObjectField {
    const fallback = { group: 'Other', wording: [name, 'id', ''] satisfies FieldWording };
    const { group, wording } = known.find((entry) => entry.name === name) ?? familyOf(name) ?? fallback;
    const [label, kind, help] = wording;
    return kind === 'flag'
      ? { name, label, help, group, kind: 'code', words: { 0: 'no', 1: 'yes' } }
      : { name, label, help, group, kind, words: WORDS[`${objectTypes[type].reply}.${name}`] };
  }

  // The fields of the default columns come first, and so their groups do too.
  return { type, label, single: columns.length === 0, columns, fields: names.map(describeField) };
}
