import { characterName, encode, firstAmbiguous, firstUnencodable } from '@exx/text';
import { ConfigError, type ConfigErrorCode } from '../document/config-error.ts';
import { readText } from '../document/decode-file.ts';
import type { ConfigDocument } from '../document/document.ts';
import { recordLength, sequenceColumn } from '../document/layout.ts';
import { embeddedSecrets, isSecretKey } from '../document/secret-names.ts';
import type { LineOrigins } from '../document/splice.ts';
import { formats, readConfig } from '../formats/formats.ts';

/** Returns a sequence number for an inserted line, or '' if none is free before that of the following line. */
function sequenceBetween(previous: string, following: string | undefined): string {
  const [, prefix = '', digits = ''] = /^(.*?)(\d*)$/.exec(previous) ?? [];
  const next = prefix + String(Number(digits) + (following ? 1 : 10)).padStart(digits.length, '0');
  return digits && next.length === previous.length && (!following || next < following) ? next : '';
}

/** Says why a changed line cannot be written, if it cannot. `known` holds the characters that the old line had. */
function writeError(
  document: ConfigDocument,
  line: string,
  known: string,
  name: (character: string) => string,
): [ConfigErrorCode, string] | undefined {
  const { encoding, otherEncodings, layout } = document;
  const missing = firstUnencodable(line, encoding) ?? (line.includes('\0') ? '\0' : undefined);
  if (missing) return ['unencodable', `${name(missing)} cannot be written in this ${encoding} file.`];
  const old = new Set(known);
  const added = otherEncodings.length > 0 ? [...line].filter((character) => !old.has(character)).join('') : '';
  const ambiguous = firstAmbiguous(added, encoding, otherEncodings);
  if (ambiguous) {
    const choices = [encoding, ...otherEncodings].join(', ');
    return [
      'ambiguous-encoding',
      `${name(ambiguous)} differs between EBCDIC code pages. Choose the file's encoding: ${choices}.`,
    ];
  }
  const width = layout.records === 'numbered' ? sequenceColumn : recordLength;
  if (layout.records === 'none' || line.length <= width) return undefined;
  return ['record-overflow', `it needs ${line.length} columns, but a record has room for ${width}.`];
}

function assertWritable(document: ConfigDocument, text: string, line: string, index: number, known: string): void {
  if (!writeError(document, line, known, characterName)) return;
  const key = formats[document.format].parse(text).entries.findLast((entry) => entry.line === index + 1)?.key;
  const secret = isSecretKey(key ?? '') || embeddedSecrets(line).length > 0;
  const [code, cause] = writeError(document, line, known, secret ? () => 'a character' : characterName) ?? [];
  throw new ConfigError(code ?? 'unsafe-edit', `Line ${index + 1}${key ? `, ${key}` : ''}: ${cause}`, {
    key,
    line: index + 1,
  });
}

/** Writes a new text in the document's encoding and layout, and reads it back. Unchanged lines keep their bytes. */
export function printBytes(
  document: ConfigDocument,
  text: string,
  origins: LineOrigins,
): { bytes: Uint8Array; reread: string } {
  const { layout, format, encoding } = document;
  const withoutLineEnds = layout.lineEnd === '';
  const padded = layout.records !== 'none';
  const oldLines = withoutLineEnds ? layout.lines.slice(0, -1) : layout.lines;
  const lines = text.split('\n').map((line) => (padded ? line.trimEnd() : line));
  if (withoutLineEnds && lines.at(-1) === '') lines.pop();
  const sources = lines.map((_, index) => oldLines[origins[index] ?? -1]);
  const following: (string | undefined)[] = [];
  for (let index = lines.length - 1; padded && index >= 0; index--) {
    following.push(sources[index]?.sequence || following.at(-1));
  }

  let sequence = '';
  let end = '';
  const printed = lines.map((line, index) => {
    const source = sources[index];
    const last = index === lines.length - 1;
    // An empty line that ends in LF would form CRLF with a CR before it, and so disappear.
    const joins = end === '\r' && line === '' && !source?.raw && !source?.end.startsWith('\r');
    end = last ? '' : joins ? '\r' : source?.end || layout.lineEnd;
    sequence = source?.sequence || (padded ? sequenceBetween(sequence, following[lines.length - 1 - index]) : '');
    if (source?.text === line) return source.raw + end;
    assertWritable(document, text, line, index, source?.text ?? '');
    if (!padded || (last && !withoutLineEnds && line === '')) return line + end;
    return (sequence ? line.padEnd(sequenceColumn) + sequence : line.padEnd(recordLength)) + end;
  });
  const trailer = withoutLineEnds ? (layout.lines.at(-1)?.raw ?? '') : '';
  const bytes = encode((layout.byteOrderMark ? '\ufeff' : '') + printed.join('') + trailer, encoding);

  const reread = readText(bytes, { encoding, trailingBlanksCount: formats[format].trailingBlanksCount }).text;
  // Blank lines and padding are left out of the comparison, because they can change without changing a value.
  const content = (all: string) =>
    all
      .split('\n')
      .map((line) => line.trimEnd())
      .filter(Boolean)
      .join('\n');
  if (reread !== text && content(reread) !== content(text)) {
    throw new ConfigError('unsafe-edit', 'The text would read differently once saved in the form of this file.');
  }
  return { bytes, reread };
}

/** Works like `printBytes`, and also parses the result. */
export function printText(document: ConfigDocument, text: string, origins: LineOrigins) {
  const { bytes } = printBytes(document, text, origins);
  return { bytes, reread: readConfig(bytes, { format: document.format, encoding: document.encoding }) };
}
