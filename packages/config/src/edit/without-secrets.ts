import type { ConfigDocument } from '../document/document.ts';
import { spliced } from '../document/splice.ts';
import { findSecrets } from '../secrets/find-secrets.ts';
import { maskedText } from '../secrets/masking.ts';
import { printText } from './print.ts';

const printed = (document: ConfigDocument, text: string) =>
  printText(
    document,
    text,
    document.layout.lines.map((_, index) => index),
  );

/** The file in its own encoding and records, with masks for its secrets. */
export const maskedBytes = (document: ConfigDocument): Uint8Array => printed(document, maskedText(document)).bytes;

const randomLetters = (length: number) =>
  Array.from({ length }, () => String.fromCharCode(65 + Math.floor(Math.random() * 26))).join('');

/** The file with random letters for its secrets. What an edit does to it says nothing about the real ones. */
export function withDecoySecrets(document: ConfigDocument): ConfigDocument {
  const spans = findSecrets(document.format, document.text, document.entries).flatMap((secret) => secret.spans);
  if (spans.length === 0) return document;
  const decoys = spans.map((span) => ({ ...span, text: randomLetters(span.end - span.start) }));
  return printed(document, spliced(document.text, decoys)).reread;
}
