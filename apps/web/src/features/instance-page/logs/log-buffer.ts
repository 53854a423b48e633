import type { LogItem, LogLines } from '@exx/contract';

export const MAX_LINES = 20_000;
export const MAX_CHARACTERS = 8_000_000;

export type LogContent = Exclude<LogItem, { type: 'error' }>;
export type SkippedLines = Extract<LogItem, { type: 'skipped' }>;

export interface LogRowData {
  /** Outlasts changes around it. */
  key: number;
  text: string;
  /** The first letter of its level. */
  level?: string;
  /** It stands for skipped lines or a rotation. */
  note?: SkippedLines | { type: 'reset' };
  replica?: string;
}

/** A stretch of a file with its rows. Under a filter it may have none. */
export interface Segment {
  start: number;
  end: number;
  fileId: string;
  rows: LogRowData[];
  characters: number;
}

let lastKey = 0;

export function toSegment(content: LogContent | LogLines): Segment {
  const { start, end, fileId } = 'start' in content ? content : { start: 0, end: 0, fileId: '' };
  if (!('lines' in content)) {
    const isEmpty = content.type === 'skipped' && content.count === 0;
    return { start, end, fileId, characters: 0, rows: isEmpty ? [] : [{ key: ++lastKey, text: '', note: content }] };
  }
  const rows = content.lines.map((text, index) => ({ key: ++lastKey, text, level: content.levels?.[index] }));
  return { start, end, fileId, rows, characters: rows.reduce((sum, { text }) => sum + text.length, 0) };
}

/** Puts lines that were read from a gap's start in its place. */
export function fillGap(segments: Segment[], gap: SkippedLines, chunk: LogLines): Segment[] {
  const rest = { ...gap, start: chunk.end, count: Math.max(1, gap.count - chunk.lines.length) };
  const loaded = rest.start < rest.end ? [chunk, rest] : [chunk];
  return segments.flatMap((segment) => (segment.rows[0]?.note === gap ? loaded.map(toSegment) : [segment]));
}

/** A stretch without rows becomes part of the one before it, or a filtered log would gather them without end. */
function mergeEmptySegments(segments: Segment[]): Segment[] {
  const kept: Segment[] = [];
  for (const segment of segments) {
    const last = kept.at(-1);
    if (last?.fileId === segment.fileId && segment.rows.length === 0 && !last.rows[0]?.note) {
      kept[kept.length - 1] = { ...last, end: segment.end };
    } else kept.push(segment);
  }
  return kept;
}

/** Bounds the buffer by giving up what is farthest from the row being read (the last, by default). */
export function trimBuffer(all: Segment[], anchorKey?: number): { segments: Segment[]; lostEnd: boolean } {
  const segments = mergeEmptySegments(all);
  const holds = ({ rows }: Segment) => rows.some(({ key }) => key === anchorKey);
  const found = anchorKey === undefined ? -1 : segments.findIndex(holds);
  const anchorIndex = found < 0 ? segments.length - 1 : found;
  const rowsOf = (part: Segment[]) => part.reduce((sum, { rows }) => sum + rows.length, 0);
  let above = rowsOf(segments.slice(0, anchorIndex));
  let below = rowsOf(segments.slice(anchorIndex));
  let characters = segments.reduce((sum, segment) => sum + segment.characters, 0);
  let [first, last] = [0, segments.length - 1];
  while ((above + below > MAX_LINES || characters > MAX_CHARACTERS) && first < last) {
    const fromAbove = first < anchorIndex && (above >= below || last <= anchorIndex);
    const dropped = segments[fromAbove ? first++ : last--] as Segment;
    characters -= dropped.characters;
    if (fromAbove) above -= dropped.rows.length;
    else below -= dropped.rows.length;
  }
  return { segments: segments.slice(first, last + 1), lostEnd: last < segments.length - 1 };
}
