import { createHash } from 'node:crypto';
import { ConfigError, decodeFile } from '@exx/config';
import type { MappingLine } from '@exx/contract';

export const MAX_MAPPING_BYTES = 2_000_000;
const MAX_LINES = 2000;
const TIMESTAMP_OFFSET = 276;
const TIMESTAMP_LENGTH = 'YYYYMMDDHHIISST'.length;

export interface Mapping {
  digest: string;
  encoding: string | null;
  /** `content` is a digest of the line's text. */
  lines: (MappingLine & { content: string })[];
  problem: string | null;
}

const sha256 = (data: string | Uint8Array) => createHash('sha256').update(data).digest('hex');

function timestampIn(text: string): string | null {
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d)$/.exec(
    text.slice(TIMESTAMP_OFFSET, TIMESTAMP_OFFSET + TIMESTAMP_LENGTH),
  );
  if (!parts) return null;
  const [, year, month, day, hour, minute, second, tenth] = parts;
  const iso = `${year}-${month}-${day}T${hour}:${minute}:${second}.${tenth}`;
  // A date such as 30 February parses but rolls over into March, so the round trip is compared.
  return new Date(`${iso}Z`).toJSON()?.startsWith(iso) ? iso.replace('T', ' ') : null;
}

function readLine(text: string, line: number): Mapping['lines'][number] {
  const created = timestampIn(text);
  const fault =
    text.length < TIMESTAMP_OFFSET + TIMESTAMP_LENGTH
      ? `has ${text.length} characters, too few for a creation timestamp at offset ${TIMESTAMP_OFFSET}`
      : `has no valid creation timestamp (YYYYMMDDHHIISST) at offset ${TIMESTAMP_OFFSET}`;
  // Transfers from and to a mainframe add or drop trailing blanks.
  return { line, created, problem: created ? null : `Line ${line} ${fault}.`, content: sha256(text.trimEnd()) };
}

/** Only the timestamp has a published place in a line, so nothing else is interpreted. */
export function readMapping(bytes: Uint8Array): Mapping {
  const unread = { digest: sha256(bytes), encoding: null, lines: [] };
  try {
    const { raw, encoding } = decodeFile(bytes);
    const texts = raw.replace(/^\ufeff/, '').split(/\r\n|[\n\r\u0085]/);
    // DOS tools end a file with Ctrl-Z.
    const nonEmpty = [...texts.entries()].filter(([, text]) => !['', '\u001a'].includes(text.trim()));
    if (nonEmpty.length === 0) return { ...unread, problem: 'The file has no mapping lines.' };
    if (nonEmpty.length > MAX_LINES) return { ...unread, problem: `The file has more than ${MAX_LINES} lines.` };
    return { ...unread, encoding, lines: nonEmpty.map(([index, text]) => readLine(text, index + 1)), problem: null };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return { ...unread, problem: error.message };
  }
}

export const toLineView = ({ line, created, problem }: MappingLine): MappingLine => ({ line, created, problem });

export const newestTimestampOf = (mapping: Mapping | null) =>
  mapping?.lines
    .flatMap(({ created }) => created ?? [])
    .sort()
    .at(-1) ?? null;
