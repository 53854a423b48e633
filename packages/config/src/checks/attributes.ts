import { brokerAttributes, isRepeatableAttribute } from '../broker-attributes/catalogue.ts';
import { type ConfigDocument, type ConfigEntry, entriesByKey, type Problem } from '../document/document.ts';
import { displayKey, problemAt } from '../document/problems.ts';
import { sectionOfOwner, splitAttributeKey } from '../formats/attributes-parser.ts';
import { closestName, entryProblems } from './attributes-entries.ts';
import { serviceProblems } from './attributes-services.ts';
import { startProblems } from './attributes-start.ts';

const maxListeners = 5;

const fileProblem = (
  line: number,
  severity: Problem['severity'],
  code: string,
  message: string,
  remedy: string,
): Problem => ({ line, severity, code, message, remedy });

function duplicateProblems(entries: ConfigEntry[]): Problem[] {
  return [...entriesByKey(entries)].flatMap(([key, [first, ...later]]) => {
    const { owner, name } = splitAttributeKey(key);
    if (!isRepeatableAttribute(sectionOfOwner(owner), name)) {
      const fatal = owner === 'BROKER';
      const message = `${displayKey(key)} is already set on line ${first?.line}${fatal ? ', and a duplicate in this section stops the broker' : ''}.`;
      return later.map((entry) =>
        problemAt(entry, fatal ? 'error' : 'warning', 'duplicate', message, 'Remove one of them.'),
      );
    }
    const extra = name === 'HOST' || name === 'PORT' ? later[maxListeners - 1] : undefined;
    return extra
      ? [problemAt(extra, 'error', 'too-many', `${key} may occur ${maxListeners} times at most.`, 'Remove some.')]
      : [];
  });
}

function sectionRemedy(name: string): string {
  const known = Object.keys(brokerAttributes);
  const suggestion = closestName(name, known);
  return suggestion ? `Did you mean ${suggestion}?` : `Use one of ${known.join(', ')}.`;
}

function structureProblems({ sections, definitions }: ConfigDocument): Problem[] {
  const problems = sections
    .filter(({ name }) => !Object.hasOwn(brokerAttributes, name))
    .map(({ line, name }) =>
      fileProblem(line, 'warning', 'unknown-section', 'This is not a known section.', sectionRemedy(name)),
    );
  if (!sections.some(({ name }) => name === 'BROKER')) {
    problems.push(
      fileProblem(
        1,
        'warning',
        'no-settings',
        'The file has no DEFAULTS=BROKER section.',
        'Check that this is the right file.',
      ),
    );
  }
  const firstLines = new Map<string, number>();
  for (const { address, line } of definitions) {
    const first = firstLines.get(address);
    if (first)
      problems.push(
        fileProblem(
          line,
          'warning',
          'duplicate',
          `${address} is already defined on line ${first}.`,
          'Merge the two definitions.',
        ),
      );
    else firstLines.set(address, line);
  }
  return problems;
}

export function attributeProblems(document: ConfigDocument): Problem[] {
  const { sections, definitions } = document;
  const hasDefaults = ({ name }: { name: string }) => name === 'SERVICE' || name === 'TOPIC';
  const global = sections.filter((section) => !hasDefaults(section)).flatMap((section) => section.entries);
  const scopes = [global, ...[...sections.filter(hasDefaults), ...definitions].map((scope) => scope.entries)];
  return [
    ...entryProblems(document),
    ...scopes.flatMap(duplicateProblems),
    ...structureProblems(document),
    ...startProblems(document),
    ...serviceProblems(document),
  ];
}
