import type { ConfigEntry, Problem, Syntax } from '../document/document.ts';
import { lineCounter, lineEnd, skip } from '../document/offsets.ts';

const controls: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };
const blanks = /[ \t\f]*/y;
const isBlank = (character: string | undefined) => character === ' ' || character === '\t' || character === '\f';

/** Skips backslash-newline pairs and the indent after them. */
function skipContinuations(text: string, from: number): number {
  let at = from;
  while (text[at] === '\\' && (text[at + 1] === '\n' || at + 1 === text.length)) {
    at = skip(text, Math.min(at + 2, text.length), blanks);
  }
  return at;
}

function skipBlanks(text: string, from: number): number {
  let at = skipContinuations(text, from);
  while (isBlank(text[at])) at = skipContinuations(text, at + 1);
  return at;
}

/** Reads a key or value as java.util.Properties does. `offsets` receives where each character was written. */
export function scanProperty(text: string, start: number, part: 'key' | 'value', offsets?: number[]) {
  let value = '';
  let malformed = false;
  let at = skipContinuations(text, start);
  for (; at < text.length && text[at] !== '\n'; at = skipContinuations(text, at + 1)) {
    let character = text.charAt(at);
    if (part === 'key' && (character === '=' || character === ':' || isBlank(character))) break;
    offsets?.push(at);
    if (character === '\\') {
      const escaped = text.charAt(++at);
      character = controls[escaped] ?? escaped;
      if (escaped === 'u') {
        let digits = '';
        let last = at;
        while (digits.length < 4 && /[\da-f]/i.test(text.charAt(skipContinuations(text, last + 1)))) {
          last = skipContinuations(text, last + 1);
          digits += text.charAt(last);
        }
        if (digits.length < 4) malformed = true;
        else [character, at] = [String.fromCharCode(Number.parseInt(digits, 16)), last];
      }
    }
    value += character;
  }
  return { value, end: at, malformed };
}

export function parseProperties(text: string): Syntax {
  const entries: ConfigEntry[] = [];
  const syntaxProblems: Problem[] = [];
  const lineAt = lineCounter(text);
  for (let at = 0; at < text.length; at++) {
    const start = skipBlanks(text, at);
    if (start === text.length || '#!\n'.includes(text.charAt(start))) {
      at = lineEnd(text, start);
      continue;
    }
    const key = scanProperty(text, start, 'key');
    let valueStart = skipBlanks(text, key.end);
    if (text[valueStart] === '=' || text[valueStart] === ':') valueStart = skipBlanks(text, valueStart + 1);
    const { value, end, malformed } = scanProperty(text, valueStart, 'value');
    const line = lineAt(start);
    entries.push({ key: key.value, value, line, start, keyEnd: key.end, valueStart, end });
    if (malformed || key.malformed) {
      syntaxProblems.push({
        line,
        severity: 'error',
        code: 'malformed-escape',
        message: '\\u is not followed by four hexadecimal digits, so Java refuses the whole file.',
        remedy: 'In a path, double each backslash or use forward slashes.',
      });
    }
    at = end;
  }
  return { entries, syntaxProblems, sections: [], definitions: [] };
}

const escapes: Record<string, string> = { '\\': '\\\\', '\t': '\\t' };

/**
 * Escapes a value. Characters beyond ASCII become \uXXXX, which reads the same in any encoding that the JVM assumes.
 */
export function escapeProperty(value: string): string {
  return value
    .replace(/[^ -[\]-~]/g, (unit) => escapes[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replace(/^[ =:]/, '\\$&');
}
