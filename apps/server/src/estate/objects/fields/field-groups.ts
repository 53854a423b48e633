import type { ObjectField } from '@exx/contract';

/** A `flag` is 0 for no and 1 for yes. */
export type FieldWording = [label: string, kind: ObjectField['kind'] | 'flag', help: string];

/** By group, then by field name, in the order of display. */
export type FieldGroups = Record<string, Record<string, FieldWording>>;
