import type { ConfigProblem } from '@exx/contract';
import { type ParsedText, spansInRange, type TextSpan } from './parsed-text.ts';

/** Returns the span to underline: the setting that the problem names, or else its line without the indent. */
export function problemSpan(
  { text, syntax }: ParsedText,
  { key, code }: Pick<ConfigProblem, 'key' | 'code'>,
  line: TextSpan,
): TextSpan {
  const entry = spansInRange(syntax?.entries, line).find((candidate) => candidate.key === key);
  if (entry && code === 'unknown-key') return { start: entry.start, end: entry.keyEnd };
  if (entry) return { start: code === 'bad-value' ? entry.valueStart : entry.start, end: entry.end };
  const content = text.slice(line.start, line.end);
  const start = line.end - content.trimStart().length;
  return { start, end: start + content.trim().length };
}
