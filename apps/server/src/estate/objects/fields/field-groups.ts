import type { ObjectField } from '@exx/contract';

/** A `flag` is 0 for no and 1 for yes. */
export type FieldWording = [label: string, kind: ObjectField['kind'] | 'flag', help: string];

/** The wording of fields, by group and then by field name, in display order. */
export type FieldGroups = Record<string, Record<string, FieldWording>>;
