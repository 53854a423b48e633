import { diffArrays } from 'diff';
import { assertSizeLimit } from '../document/decode-file.ts';
import type { ConfigDocument } from '../document/document.ts';
import type { LineOrigins } from '../document/splice.ts';
import { maskedText } from '../secrets/masking.ts';
import { restoreSecrets } from '../secrets/restore-secrets.ts';
import { printBytes } from './print.ts';

/** The cost of a diff is the number of edits times the file's length, so the edits are limited for large files. */
const diffSteps = 20_000_000;

function matchByContent(before: string[], after: string[]): LineOrigins {
  const unused = new Map<string, number[]>();
  for (let at = before.length - 1; at >= 0; at--) {
    const text = before[at] ?? '';
    const indexes = unused.get(text) ?? [];
    indexes.push(at);
    unused.set(text, indexes);
  }
  return after.map((text) => unused.get(text)?.pop());
}

/** Finds, for each new line, the old line that it equals or replaces. */
function matchLines(before: string[], after: string[]): LineOrigins {
  const maxEditLength = Math.min(2000, Math.ceil(diffSteps / (before.length + after.length)));
  const parts = diffArrays(before, after, { maxEditLength });
  if (!parts) return matchByContent(before, after);
  const origins: LineOrigins = [];
  let old = 0;
  let replaced = 0;
  for (const { added, removed, count } of parts) {
    for (let at = 0; at < count && !removed; at++) {
      origins.push(!added ? old + at : at < replaced ? old - replaced + at : undefined);
    }
    if (!added) old += count;
    replaced = removed ? count : 0;
  }
  return origins;
}

/** Saves an edited `maskedText` in the file's own form, with its secrets back in place. */
export function replaceText(document: ConfigDocument, editedMaskedText: string): Uint8Array {
  assertSizeLimit(editedMaskedText.length);
  const shown = maskedText(document);
  if (editedMaskedText === shown) {
    return printBytes(
      document,
      document.text,
      document.layout.lines.map((_, index) => index),
    ).bytes;
  }
  const edited = editedMaskedText.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const origins = matchLines(shown.split('\n'), edited.split('\n'));
  return printBytes(document, restoreSecrets(document, edited, origins), origins).bytes;
}
