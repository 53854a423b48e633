import type { ConfigEntry, Problem } from '../document/document.ts';
import { problemAt } from '../document/problems.ts';
import { mask } from '../document/secret-names.ts';
import type { Parameter } from '../parameters/parameter.ts';
import { unmetRequirement } from '../parameters/value-rules.ts';

/** An unconfirmed rule gives only a warning, because a rule that may be wrong must not block a file. */
export const severityOf = ({ unconfirmed, lenient }: Parameter): Problem['severity'] =>
  unconfirmed || lenient ? 'warning' : 'error';

export function valueProblems(entry: ConfigEntry, parameter: Parameter): Problem[] {
  const value = entry.value.trim();
  const wanted = value.replaceAll(mask, '') === '' ? undefined : unmetRequirement(parameter, value);
  return wanted
    ? [problemAt(entry, severityOf(parameter), 'bad-value', `${entry.key} must be ${wanted}.`, 'Correct the value.')]
    : [];
}
