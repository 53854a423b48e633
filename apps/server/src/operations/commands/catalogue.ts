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
  const known = catalogue.find(({ key }) => key === `${object} ${command}`);
  if (!known) throw invalid({ command: `"${object} ${command}" is no command whose number is known.` });
  return known;
}

const requestFields = fieldsOf('COMMAND_REQUEST', NEWEST_VERSION);
const sinceOf = (names: readonly string[]) =>
  Math.max(1, ...requestFields.filter(({ name }) => names.includes(name)).map(({ since }) => since));

/** Without `selectors`, the oldest way to select counts. */
export function whyUnsupported(known: KnownCommand, facts: BrokerFacts, selectors?: string[]): string | null {
  const sets = selectors ? [selectors] : (known.select ?? [[]]);
  const needed = Math.max(known.since ?? 1, Math.min(...sets.map(sinceOf)));
  if (facts.cisVersion >= needed) return null;
  return `This needs CIS version ${needed}; the console uses version ${facts.cisVersion}. ${facts.cisVersionReason}`;
}

/** `facts` are absent while the broker has never been read. */
export function commandView(known: KnownCommand, facts: BrokerFacts | null, obstacle: string | null): BrokerCommand {
  const { object, command, label, group, effect, role, lists = [], records = [], transportIds } = known;
  const usable = (set: readonly string[]) => sinceOf(set) <= (facts?.cisVersion ?? NEWEST_VERSION);
  const select = (known.select ?? []).filter(usable).map((set) => [...set]);
  const inputs = [...new Set([...select.flat(), ...(known.optional ?? []).filter((name) => usable([name]))])].flatMap(
    (name) => {
      const [text, hint = transportIds?.join(', ').replaceAll('nn', '00 to 99') ?? ''] = inputLabels[name] ?? [];
      return text ? [{ name, label: text, hint }] : [];
    },
  );
  const options = known.options
    .filter((value) => value !== 'NONE')
    // The gentle way comes first, as the default.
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
    danger: known.danger ?? false,
    obstacle: (facts && whyUnsupported(known, facts)) ?? obstacle,
  };
}
