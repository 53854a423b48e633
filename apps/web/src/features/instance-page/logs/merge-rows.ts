import { type LogRowData, MAX_CHARACTERS, MAX_LINES } from './log-buffer.ts';

/** A line without a timestamp has that of the line before it. */
export type TimedRow = LogRowData & { time: number; replica: string };

const compareRows = (a: TimedRow, b: TimedRow) =>
  a.time - b.time || (a.replica === b.replica ? a.key - b.key : a.replica < b.replica ? -1 : 1);

/** The newest rows that fit the buffer, by time. Ties go by replica, so that nothing gets into a stack trace. */
export function mergeRows(old: TimedRow[], added: TimedRow[]): TimedRow[] {
  const rows = old.concat(added).sort(compareRows).slice(-MAX_LINES);
  let characters = 0;
  const tooMuch = rows.findLastIndex(({ text }) => {
    characters += text.length;
    return characters > MAX_CHARACTERS;
  });
  return rows.slice(tooMuch + 1);
}
