import { type BrokerFacts, type CommandDefinition, commandDefinitions, fieldsOf, NEWEST_VERSION } from '@exx/cis';
import type { BrokerCommand, Role } from '@exx/contract';
import { invalid } from '../../platform/errors/refusal.ts';
import { type CommandEntry, type CommandKey, commandTable, inputLabels, optionLabels } from './command-table.ts';
import { statusesThatForbid } from './unit-status.ts';

export interface KnownCommand extends CommandEntry, CommandDefinition {
  key: CommandKey;
  role: Role;
}

export const catalogue: KnownCommand[] = Object.entries(commandTable).flatMap(([key, entry]) =>
  commandDefinitions
    .filter(({ object, command }) => `${object} ${command}` === key)
    .map((combination) => ({
      ...entry,
      ...combination,
      key: key as CommandKey,
      role: entry.administrator ? 'administrator' : 'operator',
    })),
);

export function requireCommand(object: string, command: string): KnownCommand {
  const definition = catalogue.find(({ key }) => key === `${object} ${command}`);
  if (!definition) throw invalid({ command: `"${object} ${command}" is no command whose number is known.` });
  return definition;
}

const requestFields = fieldsOf('COMMAND_REQUEST', NEWEST_VERSION);
const minimumCisVersion = (names: readonly string[]) =>
  Math.max(1, ...requestFields.filter(({ name }) => names.includes(name)).map(({ since }) => since));

/** Without `selectors`, the command counts as supported if its oldest set of selectors is. */
export function whyUnsupported(definition: KnownCommand, facts: BrokerFacts, selectors?: string[]): string | null {
  const sets = selectors ? [selectors] : (definition.select ?? [[]]);
  const needed = Math.max(definition.since ?? 1, Math.min(...sets.map(minimumCisVersion)));
  if (facts.cisVersion >= needed) return null;
  return `This needs CIS version ${needed}; the console uses version ${facts.cisVersion}. ${facts.cisVersionReason}`;
}

/** `facts` is null if the broker has never been read. */
export function commandView(
  definition: KnownCommand,
  facts: BrokerFacts | null,
  obstacle: string | null,
): BrokerCommand {
  const { object, command, label, group, effect, role, lists = [], records = [], transportIds } = definition;
  const usable = (set: readonly string[]) => minimumCisVersion(set) <= (facts?.cisVersion ?? NEWEST_VERSION);
  const select = (definition.select ?? []).filter(usable).map((set) => [...set]);
  const inputs = [
    ...new Set([...select.flat(), ...(definition.optional ?? []).filter((name) => usable([name]))]),
  ].flatMap((name) => {
    const [text, hint = transportIds?.join(', ').replaceAll('nn', '00 to 99') ?? ''] = inputLabels[name] ?? [];
    return text ? [{ name, label: text, hint }] : [];
  });
  const options = definition.options
    .filter((value) => value !== 'NONE')
    // QUIESCE comes first, so that the gentler option is the default.
    .sort((a, b) => Number(b === 'QUIESCE') - Number(a === 'QUIESCE'))
    .map((value) => ({ value, label: optionLabels[value] ?? value.replace('TR_LEVEL', 'Level ') }));
  return {
    ...{ object, command, label, group, effect, role, options, select, inputs },
    lists: [...lists],
    records: [...records],
    barredStatuses:
      command === 'PURGE'
        ? statusesThatForbid('purge')
        : command === 'SET-UOW-STATUS'
          ? statusesThatForbid('accept')
          : [],
    danger: definition.danger ?? false,
    obstacle: (facts && whyUnsupported(definition, facts)) ?? obstacle,
  };
}
