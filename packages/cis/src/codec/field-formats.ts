import { endianness } from 'node:os';
import { CisError } from '../errors/cis-error.ts';

export type CisValue = string | number;

interface FieldSpec {
  name: string;
  length: number;
}

export interface FieldFormat {
  /** `previous` is the field's value in the preceding record, which a reader may reuse to save an allocation. */
  read(buffer: Buffer, at: number, length: number, previous?: CisValue): CisValue;
  write(buffer: Buffer, at: number, field: FieldSpec, value: CisValue, padding: number): void;
}

// The stub converts CIS data for its caller, so host byte order holds against a mainframe too.
const isLittleEndian = endianness() === 'LE';
const BLANK = 0x20;

// Messages never quote the value: it may be a password.
const invalidValue = (name: string, reason: string) => new CisError('invalid', `${name} ${reason}`);

function checkedText(name: string, value: CisValue, limit: number): string {
  const text = String(value);
  if (text.length > limit) throw invalidValue(name, `holds at most ${limit} characters, not ${text.length}`);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0xff) throw invalidValue(name, 'holds only Latin-1 characters');
    if (code === 0) throw invalidValue(name, 'cannot hold a NUL character');
  }
  return text;
}

export const textBytes = (name: string, value: CisValue, limit: number) =>
  Buffer.from(checkedText(name, value, limit), 'latin1');

function bufferHasText(buffer: Buffer, start: number, text: string): boolean {
  for (let index = text.length - 1; index >= 0; index--) {
    if (buffer[start + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}

/**
 * Reads text up to the first NUL and trims blanks. It returns `previous` if that is equal, so that records share
 * strings.
 */
export function readText(buffer: Buffer, at = 0, length = buffer.length, previous: CisValue = ''): string {
  let start = at;
  let end = at;
  for (let index = at; index < at + length && buffer[index] !== 0; index++) {
    if (buffer[index] !== BLANK) end = index + 1;
  }
  while (start < end && buffer[start] === BLANK) start++;
  if (start === end) return '';
  const same =
    typeof previous === 'string' && previous.length === end - start && bufferHasText(buffer, start, previous);
  return same ? previous : buffer.toString('latin1', start, end);
}

function unsigned({ name, length }: FieldSpec, value: CisValue): bigint {
  const whole = typeof value === 'number' ? Number.isSafeInteger(value) && value >= 0 : /^\d{1,20}$/.test(value);
  const highest = (1n << BigInt(8 * length)) - 1n;
  if (!whole || BigInt(value) > highest) throw invalidValue(name, `must be a whole number from 0 to ${highest}`);
  return BigInt(value);
}

export const fieldFormats = {
  integer: {
    read: isLittleEndian
      ? (buffer, at, length) => buffer.readUIntLE(at, length)
      : (buffer, at, length) => buffer.readUIntBE(at, length),
    write(buffer, at, field, value) {
      const fits =
        typeof value === 'number' && value >>> 0 === value && value <= 0xffffffff >>> (32 - 8 * field.length);
      const number = fits ? value : Number(unsigned(field, value));
      if (isLittleEndian) buffer.writeUIntLE(number, at, field.length);
      else buffer.writeUIntBE(number, at, field.length);
    },
  },
  longInteger: {
    read(buffer, at) {
      const value = isLittleEndian ? buffer.readBigUInt64LE(at) : buffer.readBigUInt64BE(at);
      return value > Number.MAX_SAFE_INTEGER ? String(value) : Number(value);
    },
    write(buffer, at, field, value) {
      buffer[isLittleEndian ? 'writeBigUInt64LE' : 'writeBigUInt64BE'](unsigned(field, value), at);
    },
  },
  text: {
    read: readText,
    write(buffer, at, { name, length }, value, padding) {
      const text = checkedText(name, value, length);
      // For so few bytes, Buffer's own methods cost more to call than to run.
      for (let index = 0; index < text.length; index++) buffer[at + index] = text.charCodeAt(index);
      Uint8Array.prototype.fill.call(buffer, text ? padding : 0, at + text.length, at + length);
    },
  },
  bytes: {
    read: (buffer, at, length) => buffer.toString('hex', at, at + length),
    write(buffer, at, { name, length }, value) {
      const hex = String(value);
      if (hex && (hex.length !== 2 * length || /[^\da-f]/i.test(hex))) {
        throw invalidValue(name, `must be ${2 * length} hexadecimal digits`);
      }
      buffer.fill(0, at, at + length).write(hex, at, 'hex');
    },
  },
} satisfies Record<string, FieldFormat>;
