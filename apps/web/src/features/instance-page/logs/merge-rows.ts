import { type LogRowData, MAX_CHARACTERS, MAX_LINES } from './log-buffer.ts';

/** A line without a timestamp takes the time of the line before it. */
export type TimedRow = LogRowData & { time: number; replica: string };

const compareRows = (a: TimedRow, b: TimedRow) =>
  a.time - b.time || (a.replica === b.replica ? a.key - b.key : a.replica < b.replica ? -1 : 1);

/**
 * Merges rows by time and keeps the newest that fit the buffer. Ties are ordered by replica, so that stack traces stay
 * in one piece.
 */
export function mergeRows(old: TimedRow[], added: TimedRow[]): TimedRow[] {
  const rows = old.concat(added).sort(compareRows).slice(-MAX_LINES);
  let characters = 0;
  const tooMuch = rows.findLastIndex(({ text }) => {
    characters += text.length;
    return characters > MAX_CHARACTERS;
  });
  return rows.slice(tooMuch + 1);
}
