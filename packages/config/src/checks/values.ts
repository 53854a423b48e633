import type { Entry, Problem } from '../document.ts';
import type { Parameter } from '../kinds/kind.ts';
import { mask, secretName } from '../secrets/names.ts';
import { unmetRule } from '../value-rules.ts';

const runsIntoSecret = new RegExp(`${secretName}(?!\\.e|encrypt|-encrypted)[^]*[^]`, 'i');

/** A key for a message. One that lacks its "=" may have run into its password. */
export const shownKey = (key: string): string =>
  runsIntoSecret.test(key.replace(/password/i, 'pwd')) ? 'This key' : key.slice(0, 120);

export function problemAt(
  entry: Entry,
  severity: Problem['severity'],
  code: string,
  message: string,
  remedy: string,
): Problem {
  const key = shownKey(entry.key);
  return { line: entry.line, severity, code, message, ...(key === entry.key && { key }), remedy };
}

/** A rule that may be wrong must not block a file. */
export const severityOf = ({ unconfirmed, lenient }: Parameter): Problem['severity'] =>
  unconfirmed || lenient ? 'warning' : 'error';

export function valueProblems(entry: Entry, parameter: Parameter): Problem[] {
  const value = entry.value.trim();
  const wanted = value.replaceAll(mask, '') === '' ? undefined : unmetRule(parameter, value);
  return wanted
    ? [problemAt(entry, severityOf(parameter), 'bad-value', `${entry.key} must be ${wanted}.`, 'Correct the value.')]
    : [];
}
