import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { readAt } from '../files/files.ts';

const HEAD_BYTES = 1024;
/**
 * Matches up to LF, or up to EBCDIC's NEL or LF if no ASCII blank comes first. The match must not change as the file
 * grows.
 */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const FIRST_LINE = /^[\x15\x25]*[^\n \x15\x25]*[\x80-\xff][^\n \x15\x25]*[\x15\x25]|^[^\n]*\n/;

/**
 * Identifies a log by its inode and first line. The inode is not enough, because inodes are reused at once and survive
 * truncation. The device number is left out, because it changes at a reboot.
 */
export async function logFileId(file: FileHandle): Promise<string> {
  const [{ ino }, head] = await Promise.all([file.stat({ bigint: true }), readAt(file, 0, HEAD_BYTES)]);
  const length = FIRST_LINE.exec(head.toString('latin1'))?.[0].length ?? (head.length === HEAD_BYTES ? HEAD_BYTES : 0);
  return `${ino}:${length ? createHash('sha256').update(head.subarray(0, length)).digest('hex').slice(0, 16) : ''}`;
}

/** An identity taken before the file had a line names the inode alone. */
export function isSameLog(earlier: string, now: string): boolean {
  return earlier.endsWith(':') ? now.startsWith(earlier) : now === earlier;
}
