import type { Entry, Problem } from '../document.ts';
import type { Parameter } from '../kinds/kind.ts';
import { mask, secretName } from '../secrets/names.ts';
import { unmetRule } from '../value-rules.ts';

const runsIntoSecret = new RegExp(`${secretName}(?!\\.e|encrypt|-encrypted)[^]*[^]`, 'i');

/** A key for a message. One that lacks its "=" may have run into its password. */
export const shownKey = (key: string): string =>
  runsIntoSecret.test(key.replace(/password/i, 'pwd')) ? 'This key' : key.slice(0, 120);

export function problemAt(
  instance: Entry,
  severity: Problem['severity'],
  code: string,
  message: string,
  remedy: string,
): Problem {
  const key = shownKey(instance.key);
  return { line: instance.line, severity, code, message, ...(key === instance.key && { key }), remedy };
}

/** A rule that may be wrong must not block a file. */
export const severityOf = ({ unconfirmed, lenient }: Parameter): Problem['severity'] =>
  unconfirmed || lenient ? 'warning' : 'error';

export function valueProblems(instance: Entry, parameter: Parameter): Problem[] {
  const value = instance.value.trim();
  const wanted = value.replaceAll(mask, '') === '' ? undefined : unmetRule(parameter, value);
  return wanted
    ? [
        problemAt(
          instance,
          severityOf(parameter),
          'bad-value',
          `${instance.key} must be ${wanted}.`,
          'Correct the value.',
        ),
      ]
    : [];
}
