import { isUtf8 } from 'node:buffer';
import type { FileHandle } from 'node:fs/promises';
import { detectLogEncoding, type LogEncoding, latin1Table } from '@exx/text';
import { readAt } from '../files/files.ts';

export interface LogFormat {
  encoding: LogEncoding;
  /** The number of bytes in a code unit. Offsets and reads are multiples of it. */
  unit: 1 | 2;
  /** The length of a fixed record, or 0 if lines have ends. */
  record: number;
}

const HEAD_BYTES = 4096;
const RECORD_LENGTHS = [80, 120, 121, 132, 133];
export const NEWLINE = 0x0a;
const WIDE_NEWLINE = Buffer.from([NEWLINE, 0]);
const NEL = 0x85;

/** Mainframes end lines with NEL and converters with LF, so both become LF. */
const withNewlines = (table: Uint8Array) => table.map((byte) => (byte === NEL ? NEWLINE : byte));
const LATIN1_TABLES = { ibm037: withNewlines(latin1Table('ibm037')), ibm1047: withNewlines(latin1Table('ibm1047')) };

function convertToLatin1(bytes: Buffer, codePage: keyof typeof LATIN1_TABLES): Buffer {
  const latin1 = LATIN1_TABLES[codePage];
  for (let at = 0; at < bytes.length; at++) bytes[at] = latin1[bytes[at] as number] as number;
  return bytes;
}

/** Detects a fixed record length from blank padding and columns that line up. Returns 0 if there is none. */
function recordLength(text: string): number {
  if (text.includes('\n') || text.length < 2 * Math.max(...RECORD_LENGTHS)) return 0;
  const share = (places: number[], holds: (at: number) => boolean) => places.filter(holds).length / places.length;
  const places = Array.from(text, (_, at) => at);
  const fits = RECORD_LENGTHS.map((length) => ({
    length,
    blank: share(places.slice(length), (at) => (text[at] === ' ') === (text[at - length] === ' ')),
    same: share(places.slice(length), (at) => text[at] === text[at - length]),
  }));
  const [best] = fits.filter(({ blank }) => blank > 0.7).sort((a, b) => b.same - a.same);
  return best && text.includes('  ') ? best.length : 0;
}

function detect(head: Buffer): LogFormat {
  const encoding = detectLogEncoding(head);
  if (encoding === 'utf-16le' || encoding === 'utf-16be') return { encoding, unit: 2, record: 0 };
  const record = encoding === 'utf-8' ? 0 : recordLength(convertToLatin1(head, 'ibm1047').toString('latin1'));
  return { encoding, unit: 1, record };
}

export const detectLogFormat = async (file: FileHandle) => detect(await readAt(file, 0, HEAD_BYTES));

export const alignToCodeUnit = ({ unit }: LogFormat, offset: number) => offset - (offset % unit);

/** Converts EBCDIC to Latin-1 and UTF-16 to little-endian, in place. The functions below expect converted bytes. */
export function normalise({ encoding }: LogFormat, bytes: Buffer): Buffer {
  if (encoding === 'utf-8' || encoding === 'utf-16le') return bytes;
  return encoding === 'utf-16be' ? bytes.subarray(0, bytes.length & ~1).swap16() : convertToLatin1(bytes, encoding);
}

export function decodeText(bytes: Buffer, format?: LogFormat): string {
  if (format?.unit === 2) return bytes.toString('utf16le');
  return bytes.toString((!format || format.encoding === 'utf-8') && isUtf8(bytes) ? 'utf8' : 'latin1');
}

/** Returns the end of the first line from `from` on, or -1. The block begins at `position` in its file. */
export function nextLineEnd({ unit, record }: LogFormat, block: Buffer, position: number, from = 0): number {
  if (record) {
    const end = from + record - ((position + from) % record);
    return end <= block.length ? end : -1;
  }
  let at = block.indexOf(unit === 1 ? NEWLINE : WIDE_NEWLINE, from);
  while (at > 0 && at % unit) at = block.indexOf(WIDE_NEWLINE, at + 1);
  return at < 0 ? -1 : at + unit;
}

/** Returns the end of the block's last whole line, or -1. */
export function lastLineEnd({ unit, record }: LogFormat, block: Buffer, position: number): number {
  if (record) {
    const end = block.length - ((position + block.length) % record);
    return end > 0 ? end : -1;
  }
  let at = block.lastIndexOf(unit === 1 ? NEWLINE : WIDE_NEWLINE);
  while (at > 0 && at % unit) at = block.lastIndexOf(WIDE_NEWLINE, at - 1);
  return at < 0 ? -1 : at + unit;
}
