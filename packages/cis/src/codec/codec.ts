import { CisError } from '../errors/cis-error.ts';
import { type ObjectType, objectTypes } from '../layouts/cis-codes.ts';
import type { FormatCode } from '../layouts/structure.ts';
import { type FieldName, type StructureName, structures } from '../layouts/structures.ts';
import { type CisValue, type FieldFormat, fieldFormats } from './field-formats.ts';

/**
 * A decoded record. To be JSON-safe it omits fillers, has bytes as hex, and has an I8 beyond 2^53 as a decimal string.
 */
export type CisRecord = Record<string, CisValue>;
export type Values<S extends StructureName> = { [Name in FieldName<S>]?: CisValue | undefined };

export interface Field {
  name: string;
  format: FormatCode;
  offset: number;
  length: number;
  since: number;
}

export interface WriteOptions {
  /** What follows a text that is shorter than its field. Empty fields are always zeros. */
  padding?: 'nul' | 'blank' | undefined;
  /** Leave out fields that the version lacks, as a broker does for an older client, instead of refusing them. */
  dropNewer?: boolean;
}

interface CompiledLayout {
  size: number;
  fields: (Field & FieldFormat)[];
  byName: Map<string, Field & FieldFormat>;
  read(buffer: Buffer, start: number, before: CisRecord | undefined): CisRecord;
}

export function fieldsOf(structure: StructureName, version = Number.POSITIVE_INFINITY): Field[] {
  return structures[structure].fields
    .filter(([, , , since, filler]) => !filler && since <= version)
    .map(([offset, name, format, since]) => ({ name, format, offset, length: Number(format.slice(1)), since }));
}

/** The fields of an object type's records; none for TRANSPORT, which only takes commands. */
export function objectFields(objectType: ObjectType, version?: number): Field[] {
  const { reply } = objectTypes[objectType];
  return reply ? fieldsOf(reply, version) : [];
}

export function sizeOf(structure: StructureName, version: number): number {
  const size = structures[structure].sizes[version];
  if (size === undefined) throw new CisError('unsupported', `${structure} does not exist at version ${version}`);
  return size;
}

function fieldFormatOf(format: FormatCode): FieldFormat {
  if (format === 'I8') return fieldFormats.longInteger;
  if (format.startsWith('I')) return fieldFormats.integer;
  return format.startsWith('A') ? fieldFormats.text : fieldFormats.bytes;
}

/**
 * One object literal, written out from the layout table and from nothing else. A loop over the fields takes several
 * times as long, and a large estate has 20,000 records a second.
 */
function compileReader(fields: (Field & FieldFormat)[]): CompiledLayout['read'] {
  const parts = fields.map(({ name, offset, length }, index) => {
    const key = JSON.stringify(name);
    return `${key}: read${index}(buffer, start + ${offset}, ${length}, before?.[${key}])`;
  });
  const readers = fields.map((_, index) => `read${index}`);
  return new Function(...readers, `return (buffer, start, before) => ({ ${parts.join(', ')} })`)(
    ...fields.map(({ read }) => read),
  );
}

const cache = new Map<StructureName, CompiledLayout[]>();

function compile(structure: StructureName, version: number): CompiledLayout {
  let compiled = cache.get(structure)?.[version];
  if (!compiled) {
    const fields = fieldsOf(structure, version).map((field) => ({ ...field, ...fieldFormatOf(field.format) }));
    compiled = {
      size: sizeOf(structure, version),
      fields,
      byName: new Map(fields.map((field) => [field.name, field])),
      read: compileReader(fields),
    };
    cache.set(structure, Object.assign(cache.get(structure) ?? [], { [version]: compiled }));
  }
  return compiled;
}

export function decode(structure: StructureName, version: number, buffer: Buffer, start = 0): CisRecord {
  return decodeAll(structure, version, buffer, [start])[0] as CisRecord;
}

/** The records that begin at these offsets. */
export function decodeAll(structure: StructureName, version: number, buffer: Buffer, starts: number[]): CisRecord[] {
  const { size, read } = compile(structure, version);
  let before: CisRecord | undefined;
  return starts.map((start) => {
    const found = buffer.length - start;
    if (found < size) {
      throw new CisError('layout', `${structure} has ${size} bytes at version ${version}, but only ${found} arrived`);
    }
    before = read(buffer, start, before);
    return before;
  });
}

/** Changes the given fields in place, and no other byte. */
export function writeFields<S extends StructureName>(
  structure: S,
  version: number,
  buffer: Buffer,
  values: Values<S>,
  { padding, dropNewer }: WriteOptions = {},
): Buffer {
  const { byName } = compile(structure, version);
  for (const name in values) {
    const value = (values as Partial<CisRecord>)[name];
    if (value === undefined) continue;
    const field = byName.get(name);
    if (field) {
      field.write(buffer, field.offset, field, value, padding === 'blank' ? 0x20 : 0);
      continue;
    }
    const newer = compile(structure, NEWEST_VERSION).byName.get(name);
    if (!newer) throw new CisError('invalid', `${structure} has no field ${name}`);
    if (!dropNewer) throw new CisError('unsupported', `${name} needs interface version ${newer.since}, not ${version}`);
  }
  return buffer;
}

/** The newest ACI and CIS version in the layout table. */
export const NEWEST_VERSION = 12;

/** Fields that are not given are zeros. */
export function encode<S extends StructureName>(
  structure: S,
  version: number,
  values: Values<S>,
  options?: WriteOptions,
): Buffer {
  return writeFields(structure, version, Buffer.alloc(sizeOf(structure, version)), values, options);
}

/** Writes records as a broker does: `stride` bytes apart, padded with blanks, without fields that the version lacks. */
export function writeAll<S extends StructureName>(
  structure: S,
  version: number,
  zeros: Buffer,
  stride: number,
  records: Values<S>[],
): void {
  const { fields } = compile(structure, version);
  const before = fields.map((): CisValue | undefined => undefined);
  for (const [place, record] of (records as Partial<CisRecord>[]).entries()) {
    // Adjacent records differ in only a few fields, so each begins as a copy of the one before.
    const start = place * stride;
    if (place > 0) zeros.copyWithin(start, start - stride, start);
    fields.forEach((field, index) => {
      const value = record[field.name];
      if (value === before[index]) return;
      before[index] = value;
      const at = start + field.offset;
      if (value === undefined) zeros.fill(0, at, at + field.length);
      else field.write(zeros, at, field, value, 0x20);
    });
  }
}
