import type { Parameter, ServerKind } from '@exx/config';
import { allowedValues, parametersAtOffset, settingAt } from './catalogue.ts';
import { type ParsedText, parseText } from './parsed-text.ts';

interface Suggestions {
  /** Where the word starts that a suggestion replaces. */
  from: number;
  options: { label: string; insert: string; parameter?: Parameter; isDefault?: boolean }[];
}

const UNPLACED = ['no-section', 'incomplete-definition'];

function suggestValues(kind: ServerKind, before: string): Suggestions | null {
  const setting = settingAt(parseText(kind, `${before}Z`), before.length + 1);
  if (!setting || setting.valueStart > before.length) return null;
  const usual = setting.parameter.default?.toLowerCase();
  const options = allowedValues(setting.parameter).map((label) => ({
    label,
    insert: label,
    isDefault: label.toLowerCase() === usual,
  }));
  return { from: setting.valueStart, options };
}

function keyStart({ syntax }: ParsedText, before: string): number | null {
  const entry = syntax?.entries.at(-1);
  if (entry?.keyEnd === before.length + 1) return entry.start;
  // The parser keeps no attribute above the first section or inside an unfinished definition, but reports it.
  const line = before.split('\n').length;
  const unplaced = syntax?.syntaxProblems.some((problem) => problem.line === line && UNPLACED.includes(problem.code));
  const word = unplaced && /(?:^|[\n,])[ \t]*([\w-]*)$/.exec(before.slice(-200))?.[1];
  return typeof word === 'string' ? before.length - word.length : null;
}

function suggestKeys(kind: ServerKind, before: string, after: string): Suggestions | null {
  const parsed = parseText(kind, `${before}Z=Z`);
  const from = keyStart(parsed, before);
  if (from === null) return null;
  const equals = /^[ \t]*=/.test(after) ? '' : '=';
  const options = parametersAtOffset(parsed, from).map((parameter) => ({
    label: parameter.key,
    insert: parameter.key + equals,
    parameter,
  }));
  return { from, options };
}

/**
 * Suggests keys or values at the cursor. To tell which, it parses the text up to the cursor with a placeholder
 * appended.
 */
export function suggest(kind: ServerKind, text: string, at: number): Suggestions | null {
  const [before, after] = [text.slice(0, at), text.slice(at, at + 200)];
  // Nothing is suggested inside a word, because accepting would leave the rest of the word behind.
  if (/^[\w.-]/.test(after)) return null;
  const found = suggestKeys(kind, before, after) ?? suggestValues(kind, before);
  return found?.options.length ? found : null;
}
