import { fieldsOf, sizeOf, type Values, type WriteOptions, writeFields } from '../codec/codec.ts';
import { CisError } from '../errors/cis-error.ts';
import {
  type CommandName,
  type CommandOption,
  commandCodes,
  commandOptions,
  type ObjectType,
  objectTypes,
} from '../layouts/cis-codes.ts';
import { type CommandDefinition, commandDefinitions } from '../layouts/combinations.ts';
import { structures } from '../layouts/structures.ts';
import { assertNoEmptySelectors } from './selectors.ts';

export interface CisCommand {
  object: ObjectType;
  command: CommandName;
  option?: CommandOption | undefined;
  select?: Omit<Values<'COMMAND_REQUEST'>, 'VERSION' | 'OBJECT-TYPE' | 'COMMAND' | 'OPTION'> | undefined;
}

/** Published clients send at least this many bytes at every version. */
const MIN_REQUEST_BYTES = 212;

function checkSelection(
  title: string,
  combination: CommandDefinition,
  select: NonNullable<CisCommand['select']>,
): void {
  const optional: readonly string[] = combination.optional ?? [];
  const given = Object.entries(select).filter(([name, value]) => value !== undefined && !optional.includes(name));
  const names = given.map(([name]) => name);
  const sets = combination.select ?? [[]];
  if (!sets.some((set) => set.length === names.length && set.every((name) => names.includes(name)))) {
    const wanted = combination.select
      ? `needs exactly ${sets.map((set) => set.join(' + ')).join(', or ')}`
      : 'takes no selector';
    throw new CisError('invalid', `${title} ${wanted}`);
  }
  assertNoEmptySelectors(select);
  // A wildcard is harmless in a log filter. In any other command the broker might expand it and hit more than was
  // named.
  const wildcard = given.find(([, value]) => String(value).trim() === '*');
  if (wildcard && !combination.command.endsWith('-CMDLOG-FILTER')) {
    throw new CisError('invalid', `${title} takes no wildcard in ${wildcard[0]}`);
  }
  const { transportIds } = combination;
  const matches = (id: string) => new RegExp(`^${id.replaceAll('n', '\\d')}$`).test(String(select.TRANSPORTID));
  if (transportIds && !transportIds.some(matches)) {
    throw new CisError('invalid', `TRANSPORTID for ${title} is one of ${transportIds.join(', ')} (n is a digit)`);
  }
}

/**
 * The newest version that published clients confirm. Later request fields rest on the manual alone, and no reply
 * verifies them.
 */
const CONFIRMED_VERSION = structures.COMMAND_REQUEST.confirmedThrough;

/** The version to send a command at: one that published clients use, unless a selector needs a newer one. */
export function preferredVersion({ select = {} }: CisCommand): number {
  const given = Object.entries(select).flatMap(([name, value]) => (value === undefined ? [] : name));
  const fields = fieldsOf('COMMAND_REQUEST').filter(({ name }) => given.includes(name));
  return Math.max(CONFIRMED_VERSION ?? 1, ...fields.map(({ since }) => since));
}

/** Refuses whatever the table of combinations does not allow, or the version cannot express. */
export function encodeCommand(
  { object, command, option = 'NONE', select = {} }: CisCommand,
  version: number,
  options?: WriteOptions,
): { service: string; request: Buffer } {
  const title = `${object} ${command}`;
  const combination = commandDefinitions.find((entry) => entry.object === object && entry.command === command);
  if (!combination) throw new CisError('invalid', `${title} is not a broker command`);
  const code = commandCodes[command];
  if (code === null) throw new CisError('unsupported', `The number of command ${command} is not published`);
  if (!combination.options.includes(option)) {
    throw new CisError('invalid', `The option for ${title} is one of ${combination.options.join(', ')}`);
  }
  if (version < (combination.since ?? 1)) {
    throw new CisError('unsupported', `${title} needs CIS version ${combination.since}, not ${version}`);
  }
  checkSelection(title, combination, select);

  const values = {
    ...select,
    VERSION: version,
    'OBJECT-TYPE': objectTypes[object].code,
    COMMAND: code,
    OPTION: commandOptions[option],
  };
  const request = Buffer.alloc(Math.max(sizeOf('COMMAND_REQUEST', version), MIN_REQUEST_BYTES));
  return { service: combination.service, request: writeFields('COMMAND_REQUEST', version, request, values, options) };
}
