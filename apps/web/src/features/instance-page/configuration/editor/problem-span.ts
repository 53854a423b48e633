import type { ConfigProblem } from '@exx/contract';
import { type Reading, type Span, within } from './reading.ts';

/** What to underline on a problem's line: the setting that it names, else the line without its indent. */
export function problemSpan(
  { text, syntax }: Reading,
  { key, code }: Pick<ConfigProblem, 'key' | 'code'>,
  line: Span,
): Span {
  const entry = within(syntax?.entries, line).find((candidate) => candidate.key === key);
  if (entry && code === 'unknown-key') return { start: entry.start, end: entry.keyEnd };
  if (entry) return { start: code === 'bad-value' ? entry.valueStart : entry.start, end: entry.end };
  const content = text.slice(line.start, line.end);
  const start = line.end - content.trimStart().length;
  return { start, end: start + content.trim().length };
}
