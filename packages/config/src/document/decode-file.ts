import { decode, detectEncoding, type Encoding, ebcdicEncodings, isEbcdic } from '@exx/text';
import { ConfigError } from './config-error.ts';
import type { ConfigDocument } from './document.ts';
import { readLayout } from './layout.ts';

export const maxConfigBytes = 5_000_000;

export function assertSizeLimit(size: number): void {
  if (size > maxConfigBytes) {
    throw new ConfigError('too-large', 'The file is larger than 5 MB, the limit for a configuration file.');
  }
}

export function decodeFile(bytes: Uint8Array, chosen?: Encoding) {
  assertSizeLimit(bytes.length);
  const encoding = chosen ?? detectEncoding(bytes);
  const raw = decode(bytes, encoding);
  if (raw === null && (chosen || bytes[0] === 0xef || !bytes.includes(0))) {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf('\ufffd')).split('\n').length;
    throw new ConfigError(
      'wrong-encoding',
      `Line ${line} is not valid ${encoding}. Repair it, or choose the encoding that the file was saved in.`,
      { line },
    );
  }
  if (raw === null || raw.includes('\0')) {
    throw new ConfigError(
      'binary',
      `The file is not text: it is binary, damaged, or in an encoding other than ${encoding}.`,
    );
  }
  const otherEncodings: Encoding[] = !chosen && encoding === 'ibm037' ? ebcdicEncodings.slice(1) : [];
  return { raw, encoding, otherEncodings };
}

/** Lists the encodings that fit the file as well as the detected one, but would give it a different text. */
export function alternativeEncodings({ encoding, otherEncodings }: ConfigDocument, bytes: Uint8Array): Encoding[] {
  if (otherEncodings.length === 0) return [];
  const used = Uint8Array.from(new Set(bytes));
  return otherEncodings.filter((other) => decode(used, other) !== decode(used, encoding));
}

/** Decodes a file and splits it into lines, without parsing it. */
export function readText(bytes: Uint8Array, options: { encoding?: Encoding; trailingBlanksCount?: boolean } = {}) {
  const { raw, encoding, otherEncodings } = decodeFile(bytes, options.encoding);
  const layout = readLayout(raw, { ebcdic: isEbcdic(encoding), blanksCount: options.trailingBlanksCount ?? false });
  return { encoding, otherEncodings, layout, text: layout.lines.map((line) => line.text).join('\n') };
}
