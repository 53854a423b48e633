import type { AccountingBadRow, AccountingImport } from '@exx/contract';
import type { Encoding } from '@exx/text';
import type { Part } from './accounting-store.ts';
import { Cells } from './cells.ts';
import { BadRow } from './fields.ts';
import { KnownRows } from './known-rows.ts';
import { findSeparator } from './layout.ts';
import { LineDecoder } from './line-decoder.ts';
import { RecordReader } from './record-reader.ts';

const MAX_BAD_LINES = 1000;
const MAX_LINES = 20_000_000;
/** Small enough for its text to be collected as young garbage. */
const SLICE_BYTES = 65_536;

/** Asked for in advance, so that reading, parsing and storing overlap. */
const PIECES_AHEAD = 8;

export type Counted = Pick<AccountingImport, 'rows' | 'duplicateRows' | 'badRows'>;
export type ReadTask = { timeZone: string; separator?: string | undefined; encoding?: Encoding | undefined };
export type ReadResult = Counted &
  Pick<AccountingImport, 'format' | 'unfinishedLine'> & { badLines: AccountingBadRow[] };

export interface Requests {
  /** The file's next piece; empty at its end. */
  read(progress: Counted): Promise<Uint8Array>;
  prints(clockHour: number): Promise<Uint8Array[]>;
  keep(parts: Part[]): Promise<void>;
}
export type Ask = <Name extends keyof Requests>(
  request: Name,
  argument: Parameters<Requests[Name]>[0],
) => Promise<Awaited<ReturnType<Requests[Name]>>>;

/** A piece that has waited is old, and would be freed late. This hands its memory to an object that dies young. */
function release({ buffer, byteLength }: Uint8Array): void {
  if (buffer.byteLength === byteLength) structuredClone(buffer, { transfer: [buffer as ArrayBuffer] });
}

export async function readAccounting(task: ReadTask, ask: Ask): Promise<ReadResult> {
  const counted = { rows: 0, duplicateRows: 0, badRows: 0 };
  const badLines: AccountingBadRow[] = [];
  const known = new Map<number, KnownRows>();
  const cells = new Cells();
  let line = 0;

  const pieces = Array.from({ length: PIECES_AHEAD }, () => ask('read', counted));
  function nextPiece() {
    pieces.push(ask('read', counted));
    return pieces.shift() as Promise<Uint8Array>;
  }

  let bytes = await nextPiece();
  const decoder = new LineDecoder(bytes, task.encoding);
  const head = new LineDecoder(bytes, task.encoding);
  const separator = task.separator ?? findSeparator([...head.lines(bytes), head.rest()]) ?? ',';
  const reader = new RecordReader(separator, task.timeZone);

  async function take(lines: string[]): Promise<void> {
    for (const text of lines) {
      if (++line > MAX_LINES) throw new Error('The file has more than 20 million lines. Split it.');
      const row = reader.read(text);
      if (row instanceof BadRow) {
        // The copy lets go of the piece of the file that the cause quotes from.
        if (++counted.badRows <= MAX_BAD_LINES) badLines.push({ line, cause: structuredClone(row.cause) });
      } else if (row) {
        if (!known.has(row.clockHour)) known.set(row.clockHour, new KnownRows(await ask('prints', row.clockHour)));
        if (known.get(row.clockHour)?.claim(row.print)) counted.duplicateRows++;
        else {
          counted.rows++;
          cells.add(row);
        }
      }
    }
    // Not waited for: the pieces that are asked for after it are.
    if (cells.full) void ask('keep', cells.take());
  }

  for (; bytes.length > 0; bytes = await nextPiece()) {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES)
      await take(decoder.lines(bytes.subarray(at, at + SLICE_BYTES)));
    release(bytes);
  }
  // DOS editors end a file with Ctrl-Z.
  const rest = decoder.rest().replace('\x1a', '');
  const unfinished = rest.trim() !== '' && !reader.isWhole(rest);
  if (!unfinished) await take([rest]);
  await ask('keep', cells.take());
  const { header, version } = reader;
  const format = header || version ? { encoding: decoder.encoding, separator, header, version } : null;
  return { ...counted, badLines, format, unfinishedLine: unfinished ? line + 1 : null };
}
