import { createReadStream } from 'node:fs';
import { detectUtf16, formatSize } from '@exx/text';

const causes: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'you may not read it',
};

/** Reads a file, or standard input if `file` is `-`. */
export async function readInputBytes(file: string, maxBytes = 4 * 1024 * 1024): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
      size += chunk.length;
      if (size > maxBytes) throw new Error(`it is larger than ${formatSize(maxBytes, { compact: true })}`);
      chunks.push(chunk);
    }
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot read ${file}: ${causes[code] ?? message}.`);
  }
  return Buffer.concat(chunks);
}

/** UTF-8 or UTF-16, with or without a byte order mark; line ends become LF. A code page is refused, not guessed. */
export function decodeInput(bytes: Buffer, file: string): string {
  const encoding = detectUtf16(bytes) ?? 'utf-8';
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r*\n|\r/g, '\n');
  const faulty = text.search(/[\uFFFD\0]/);
  if (faulty >= 0) {
    const line = text.slice(0, faulty).split('\n').length;
    throw new Error(`${file}, line ${line}: this is neither UTF-8 nor UTF-16 text. Save the file as UTF-8.`);
  }
  // `copy a+b` ends a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

export const readInputFile = async (file: string, maxBytes?: number): Promise<string> =>
  decodeInput(await readInputBytes(file, maxBytes), file);
