import type { Entry, Problem, Syntax } from '../document.ts';
import { cfgParameters } from '../kinds/cfg-server.ts';
import { skip } from '../text/lines.ts';

const parametersBySpelling = new Map(
  cfgParameters.flatMap((parameter) => {
    const { key, shortest = key, aliases = [] } = parameter;
    const shortened = Array.from({ length: key.length - shortest.length + 1 }, (_, cut) =>
      key.slice(0, key.length - cut),
    );
    return [...shortened, ...aliases].map((spelling) => [spelling, parameter] as const);
  }),
);

export function canonicalCfgKey(written: string): string {
  const lower = written.toLowerCase();
  return parametersBySpelling.get(lower)?.key ?? lower;
}

export const isRepeatableCfgKey = (key: string): boolean => parametersBySpelling.get(key)?.repeatable === true;

/** Remarks are not marked: a value ends at a blank outside parentheses and quotes, or at two where it may hold one. */
function valueEnd(line: string, start: number, key: string): number {
  const parameter = parametersBySpelling.get(key);
  const literal = parameter?.secret || parameter?.type === 'path';
  let spaced = literal || parameter?.spaced;
  let depth = 0;
  let quoted = false;
  for (let at = start; at < line.length; at++) {
    const character = line.charAt(at);
    if (character === ' ' || character === '\t') {
      const single = character === ' ' && /^[^\s*;]/.test(line.charAt(at + 1));
      if (depth === 0 && !quoted && !(spaced && single)) return at;
    } else if (character === '"' && (quoted || at === start)) quoted = !quoted;
    else if (literal) continue;
    else if (character === '?' && parameter?.type === 'broker-id') spaced = true;
    else if (character === '(') depth++;
    else if (character === ')' && depth > 0) depth--;
  }
  return depth > 0 || quoted ? line.trimEnd().length : line.length;
}

export function parseCfg(text: string): Syntax {
  const entries: Entry[] = [];
  const syntaxProblems: Problem[] = [];
  let next = 0;
  text.split('\n').forEach((content, index) => {
    const offset = next;
    const line = index + 1;
    next += content.length + 1;
    const start = skip(content, 0, /\s*/y);
    // 0x1A is the end-of-file mark that some transfers append.
    if (start === content.length || '*/;#[\x1a'.includes(content.charAt(start))) return;
    const keyEnd = skip(content, start, /[^\s=]*/y);
    const equals = skip(content, keyEnd, /[ \t]*/y);
    if (keyEnd === start || content[equals] !== '=') {
      syntaxProblems.push({
        line,
        severity: 'error',
        code: 'syntax',
        message: 'This line is neither key=value nor a comment.',
        remedy: 'Add the "=", or begin the line with "*".',
      });
      return;
    }
    const key = canonicalCfgKey(content.slice(start, keyEnd));
    const valueStart = skip(content, equals + 1, /[ \t]*/y);
    const end = valueEnd(content, valueStart, key);
    entries.push({
      key,
      value: content.slice(valueStart, end),
      line,
      start: offset + start,
      keyEnd: offset + keyEnd,
      valueStart: offset + valueStart,
      end: offset + end,
    });
  });
  return { entries, syntaxProblems, sections: [], definitions: [] };
}
