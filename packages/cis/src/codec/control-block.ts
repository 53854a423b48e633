import { CisError } from '../errors/cis-error.ts';
import { type CisRecord, decode, sizeOf, type Values, writeFields } from './codec.ts';
import { textBytes } from './field-formats.ts';

const CONTROL_BLOCK_SIZE = 1024;
const SHORT_LIMIT = 32;
const LONG_LIMIT = 65_535;

/** The values that may exceed their field, in the order in which they follow the control block. */
const longValues = [
  { name: 'BROKER-ID', lengthField: 'LONG-BROKER-ID-LENGTH', since: 10 },
  { name: 'PASSWORD', lengthField: 'LONG-PASSWORD-LENGTH', since: 12 },
  { name: 'NEWPASSWORD', lengthField: 'LONG-NEWPASSWORD-LENGTH', since: 12 },
] as const;

/**
 * Builds a control block of at least 1024 bytes. A broker ID or password of more than 32 characters goes behind
 * the version's last field. NEWPASSWORD is hex, like every byte field.
 */
export function encodeControlBlock(version: number, values: Values<'ETBCB'>): Buffer {
  const fields: Values<'ETBCB'> = { 'API-TYPE': 1, ...values, 'API-VERSION': version };
  const trailing: Buffer[] = [];
  for (const { name, lengthField, since } of longValues) {
    const value = String(fields[name] ?? '');
    const text = name === 'NEWPASSWORD' ? Buffer.from(value, 'hex').toString('latin1') : value;
    if (text.length <= SHORT_LIMIT) continue;
    if (version < since) {
      const need = `needs ACI version ${since}; the stub and broker share version ${version}`;
      throw new CisError('unsupported', `A ${name} of more than ${SHORT_LIMIT} characters ${need}`);
    }
    trailing.push(textBytes(name, text, LONG_LIMIT));
    fields[name] = undefined;
    fields[lengthField] = text.length;
  }
  const tail = Buffer.concat(trailing);
  const size = sizeOf('ETBCB', version);
  const block = Buffer.alloc(CONTROL_BLOCK_SIZE + tail.length);
  tail.copy(block, size);
  return writeFields('ETBCB', version, block, fields);
}

/** Reads a control block at its own API-VERSION. Long values replace their short fields. */
export function decodeControlBlock(block: Buffer): CisRecord {
  const version = block[1] ?? 0;
  const record = decode('ETBCB', version, block);
  let at = sizeOf('ETBCB', version);
  for (const { name, lengthField } of longValues) {
    const length = Number(record[lengthField] ?? 0);
    if (length === 0) continue;
    if (at + length > block.length) throw new CisError('layout', `${lengthField} reaches past the control block`);
    record[name] = block.toString(name === 'NEWPASSWORD' ? 'hex' : 'latin1', at, at + length);
    at += length;
  }
  return record;
}
