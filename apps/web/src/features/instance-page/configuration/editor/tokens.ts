import { type ConfigEntry, mask } from '@exx/config';
import { isKnown } from './catalogue.ts';
import { type ParsedText, spansInRange, type TextSpan } from './parsed-text.ts';

type TokenType = 'key' | 'unknown' | 'value' | 'secret' | 'section' | 'definition' | 'remark';

interface Token extends TextSpan {
  type: TokenType;
}

function entryTokens(parsed: ParsedText, entry: ConfigEntry): Token[] {
  const tokens: Token[] = [{ type: isKnown(parsed, entry) ? 'key' : 'unknown', start: entry.start, end: entry.keyEnd }];
  let start = entry.valueStart;
  for (const part of parsed.text.slice(start, entry.end).split(mask)) {
    const end = start + part.length;
    tokens.push({ type: 'value', start, end });
    start = end + mask.length;
    if (start <= entry.end) tokens.push({ type: 'secret', start: end, end: start });
  }
  return tokens;
}

/** Text that the parser skipped is a comment, unless the parser reported a problem on that line. */
function commentTokens({ text, syntax }: ParsedText, taken: TextSpan[], range: TextSpan, firstLine: number): Token[] {
  const faulty = new Set(syntax?.syntaxProblems.map(({ line }) => line));
  const tokens: Token[] = [];
  let [at, line] = [range.start, firstLine];
  for (const next of [...taken, { start: range.end, end: range.end }]) {
    for (const { 0: found, index } of text.slice(at, next.start).matchAll(/\n|[^\s,][^\n]*/g)) {
      const [start, end] = [at + index, at + index + found.length];
      // A comment runs to the end of its line. Text that is directly followed by a setting is the name of a macro.
      const type = end === next.start && next.end > end ? 'section' : 'remark';
      if (found === '\n') line++;
      else if (!faulty.has(line)) tokens.push({ type, start, end: start + found.trimEnd().length });
    }
    line += text.slice(Math.max(at, next.start), next.end).split('\n').length - 1;
    at = Math.max(at, next.end);
  }
  return tokens;
}

/** The tokens of whole lines, in text order. `firstLine` is the number of the line that the range starts on. */
export function tokensIn(parsed: ParsedText, range: TextSpan, firstLine: number): Token[] {
  if (!parsed.syntax) return [];
  const { sections, definitions } = parsed.syntax;
  const entries = spansInRange(parsed.syntax.entries, range);
  const headings = [
    ...spansInRange(sections, range).map(({ start, end }): Token => ({ type: 'section', start, end })),
    ...spansInRange(definitions, range).map(({ start, end }): Token => ({ type: 'definition', start, end })),
  ];
  const byStart = (a: TextSpan, b: TextSpan) => a.start - b.start;
  return [
    ...headings,
    ...entries.flatMap((entry) => entryTokens(parsed, entry)),
    ...commentTokens(parsed, [...entries, ...headings].sort(byStart), range, firstLine),
  ]
    .filter(({ start, end }) => end > start)
    .sort(byStart);
}
