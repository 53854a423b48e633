import type { LogLevel } from '@exx/contract';

/** The first letters of trace, info, warning and error, in rising severity. */
const RANKS = 'tiwe';
const MAX_HELD_LINES = 200;

/**
 * The first matching rule decides. Of the letters in the broker's message IDs, only E is a severity: W does not mean a
 * warning.
 */
const RULES: [RegExp, string][] = [
  [/ETBE\d{4}/, 'e'],
  [/^.{0,80}?\b(TRACE|DEBUG)\b/, 't'],
  [/ETB[DMW]\d{4}|^.{0,60}?\bINFO\b/, 'i'],
  [/^.{0,80}?\b(WARN|WARNING)\b/, 'w'],
  [/\b(ERROR|FATAL|SEVERE)\b|(Exception|Error)\b(?![.=])|\berror:|^Caused by: |^\s+at [\w$./<>]+ ?\(/, 'e'],
  [/\b[Ww]arning:/, 'w'],
];
/** A quick filter: every rule needs one of these, and most lines have none, so they skip the rules. */
const ANY_RULE = /ETB|TRACE|DEBUG|INFO|WARN|ERROR|FATAL|SEVERE|Exception|rror|arning:|^Caused by: |^\s/;
/** Every idle server gets the broker's wait timeout, so it does not count as an error. */
const WAIT_TIMEOUT = /\b0074 ?0074\b/;
const CONTINUATION = /^(\s|Caused by: |[a-z][\w$]*\.[\w$.]*(Exception|Error|Throwable)\b)/;

/** Whether a line belongs to the one before it, as those of a stack trace do. */
export const isContinuationLine = (line: string | undefined) => line !== undefined && CONTINUATION.test(line);

function levelOfEntry(lines: string[]): string {
  let highest = 't';
  for (const [index, line] of lines.entries()) {
    const rule = ANY_RULE.test(line) ? RULES.find(([pattern]) => pattern.test(line)) : undefined;
    const level = rule?.[1] ?? (index === 0 ? 'i' : 't');
    if (level === 'e' && WAIT_TIMEOUT.test(line)) return 'i';
    if (RANKS.indexOf(level) > RANKS.indexOf(highest)) highest = level;
  }
  return highest;
}

/** Returns one level letter for each line. A line and its continuation lines share the highest level among them. */
export function levelsOf(lines: string[]): string {
  let levels = '';
  for (let start = 0, end = 1; start < lines.length; start = end++) {
    while (isContinuationLine(lines[end])) end++;
    levels += levelOfEntry(lines.slice(start, end)).repeat(end - start);
  }
  return levels;
}

const isAtLeast = (letter: string, minimumLevel: LogLevel) =>
  RANKS.indexOf(letter) >= RANKS.indexOf(minimumLevel.charAt(0));

export function filterByLevel(lines: string[], levels: string, minimumLevel: LogLevel) {
  if (minimumLevel === 'trace') return { lines, levels };
  return {
    lines: lines.filter((_, index) => isAtLeast(levels.charAt(index), minimumLevel)),
    levels: [...levels].filter((letter) => isAtLeast(letter, minimumLevel)).join(''),
  };
}

/** All viewers of a file get the same batches, so the levels of each batch are computed once. */
const levelsByBatch = new WeakMap<string[], string>();

/**
 * Filters lines by level as they are written. If a stack trace arrives after its first line was filtered out, that line
 * is delivered with it.
 */
export class LiveLevelFilter {
  #lastEntryLines: string[] = [];
  #lastEntryDelivered = false;

  take(batch: string[], minimumLevel: LogLevel) {
    const earlier = isContinuationLine(batch[0]) ? this.#lastEntryLines : [];
    const lines = earlier.length > 0 ? [...earlier, ...batch] : batch;
    const levels = levelsByBatch.get(lines) ?? levelsOf(lines);
    levelsByBatch.set(lines, levels);
    const from = this.#lastEntryDelivered ? earlier.length : 0;
    const lastEntry = lines.findLastIndex((line, index) => index === 0 || !isContinuationLine(line));
    this.#lastEntryLines = lines.slice(lastEntry, lastEntry + MAX_HELD_LINES);
    this.#lastEntryDelivered = isAtLeast(levels.slice(-1), minimumLevel);
    return filterByLevel(lines.slice(from), levels.slice(from), minimumLevel);
  }
}
