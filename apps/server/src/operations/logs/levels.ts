import type { LogLevel } from '@exx/contract';

/** Levels by their first letter, least first. */
const RANKS = 'tiwe';
const MAX_HELD_LINES = 200;

/** The first rule that fits decides. Of the broker's letters only E tells a level: W is no warning. */
const RULES: [RegExp, string][] = [
  [/ETBE\d{4}/, 'e'],
  [/^.{0,80}?\b(TRACE|DEBUG)\b/, 't'],
  [/ETB[DMW]\d{4}|^.{0,60}?\bINFO\b/, 'i'],
  [/^.{0,80}?\b(WARN|WARNING)\b/, 'w'],
  [/\b(ERROR|FATAL|SEVERE)\b|(Exception|Error)\b(?![.=])|\berror:|^Caused by: |^\s+at [\w$./<>]+ ?\(/, 'e'],
  [/\b[Ww]arning:/, 'w'],
];
/** Every rule needs one of these. Most lines have none, and are spared the rules. */
const ANY_RULE = /ETB|TRACE|DEBUG|INFO|WARN|ERROR|FATAL|SEVERE|Exception|rror|arning:|^Caused by: |^\s/;
/** The wait timeout, which every idle server meets. */
const IDLE = /\b0074 ?0074\b/;
const CONTINUATION = /^(\s|Caused by: |[a-z][\w$]*\.[\w$.]*(Exception|Error|Throwable)\b)/;

/** Whether a line belongs to the one before it, as those of a stack trace do. */
export const isContinuationLine = (line: string | undefined) => line !== undefined && CONTINUATION.test(line);

function levelOfEntry(lines: string[]): string {
  let highest = 't';
  for (const [index, line] of lines.entries()) {
    const rule = ANY_RULE.test(line) ? RULES.find(([pattern]) => pattern.test(line)) : undefined;
    const level = rule?.[1] ?? (index === 0 ? 'i' : 't');
    if (level === 'e' && IDLE.test(line)) return 'i';
    if (RANKS.indexOf(level) > RANKS.indexOf(highest)) highest = level;
  }
  return highest;
}

/** A letter for each line; a line and its continuations share the highest among them. */
export function levelsOf(lines: string[]): string {
  let levels = '';
  for (let start = 0, end = 1; start < lines.length; start = end++) {
    while (isContinuationLine(lines[end])) end++;
    levels += levelOfEntry(lines.slice(start, end)).repeat(end - start);
  }
  return levels;
}

const reaches = (letter: string, least: LogLevel) => RANKS.indexOf(letter) >= RANKS.indexOf(least.charAt(0));

export function filterByLevel(lines: string[], levels: string, least: LogLevel) {
  if (least === 'trace') return { lines, levels };
  return {
    lines: lines.filter((_, index) => reaches(levels.charAt(index), least)),
    levels: [...levels].filter((letter) => reaches(letter, least)).join(''),
  };
}

/** All viewers of a file get the same batches, so each is judged once. */
const judged = new WeakMap<string[], string>();

/** Sifts lines as they are written. A stack trace may come after its first line was held back, and brings it along. */
export class LiveLevelFilter {
  #entry: string[] = [];
  #delivered = false;

  take(batch: string[], least: LogLevel) {
    const earlier = isContinuationLine(batch[0]) ? this.#entry : [];
    const lines = earlier.length > 0 ? [...earlier, ...batch] : batch;
    const levels = judged.get(lines) ?? levelsOf(lines);
    judged.set(lines, levels);
    const from = this.#delivered ? earlier.length : 0;
    const lastEntry = lines.findLastIndex((line, index) => index === 0 || !isContinuationLine(line));
    this.#entry = lines.slice(lastEntry, lastEntry + MAX_HELD_LINES);
    this.#delivered = reaches(levels.slice(-1), least);
    return filterByLevel(lines.slice(from), levels.slice(from), least);
  }
}
