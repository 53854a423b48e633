import { decode, type Encoding } from '@exx/text';
import type { ConfigDocument } from './document.ts';

/** The encodings that fit the file as well as the detected one, and would give it another text. */
export function rivalEncodings({ encoding, otherEncodings }: ConfigDocument, bytes: Uint8Array): Encoding[] {
  if (otherEncodings.length === 0) return [];
  const used = Uint8Array.from(new Set(bytes));
  return otherEncodings.filter((other) => decode(used, other) !== decode(used, encoding));
}
