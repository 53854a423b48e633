import { ConfigError } from '../document/config-error.ts';
import type { Cursor } from './cursor.ts';
import { type IdlParameter, idlLimits } from './model.ts';
import { parseDimensions, parseType } from './parse-type.ts';
import { describeToken } from './tokens.ts';

export const atDefinition = (cursor: Cursor) => cursor.at('LIBRARY', 'PROGRAM', 'STRUCT');
const atBlockEnd = (cursor: Cursor) => cursor.is('end') || cursor.at('END-DEFINE') || atDefinition(cursor);
export const atParameterLine = (cursor: Cursor) =>
  cursor.at('END-DEFINE') || (cursor.token.startsLine && (cursor.is('number') || atDefinition(cursor)));

function parseFormat(cursor: Cursor, parameter: IdlParameter): void {
  if (cursor.is('string')) parameter.structure = cursor.name('string', 'the name of a structure');
  else if (!cursor.at('/')) parameter.type = parseType(cursor);
  if (cursor.take('/')) parameter.dimensions = parseDimensions(cursor);
  cursor.require(')');
}

function parseAttributes(cursor: Cursor, parameter: IdlParameter, top: IdlParameter | undefined): void {
  parameter.aligned = cursor.take('ALIGNED');
  const place = cursor.token;
  if (cursor.at('IN', 'OUT', 'INOUT')) {
    if (cursor.take('IN')) parameter.direction = cursor.take('OUT') ? 'INOUT' : 'IN';
    else if (cursor.next().text.toUpperCase() === 'OUT') parameter.direction = 'OUT';
    if (top && top.direction !== parameter.direction) {
      cursor.report(
        place,
        'ignored-direction',
        `${parameter.direction} is ignored: ${parameter.name} takes its direction from ${top.name}.`,
        'warning',
      );
    }
  }
  parameter.ims = cursor.take('IMS');
  if (cursor.at('ALIGNED', 'IN', 'OUT', 'INOUT', 'IMS')) {
    cursor.fail(cursor.token, 'syntax', 'Attributes come once each, in this order: ALIGNED, the direction, IMS.');
  }
}

/** Parses the parameters up to END-DEFINE into a tree. `budget` limits the parameters of the whole file. */
export function parseParameters(cursor: Cursor, budget: { left: number }): IdlParameter[] {
  const parameters: IdlParameter[] = [];
  const open: { level: number; parameter: IdlParameter }[] = [];
  /**
   * Only groups that parsed without error are listed, so that a damaged line is not also reported as an empty group.
   */
  const groups: IdlParameter[] = [];

  function parseParameter() {
    const token = cursor.next();
    if (token.kind !== 'number')
      cursor.fail(token, 'syntax', `Expected a level number or END-DEFINE, but found ${describeToken(token)}.`);
    const level = Number(token.text);
    if (level < 1 || token.text.length > 2) cursor.fail(token, 'bad-level', 'A level number is from 1 to 99.');
    const { line, column } = cursor.token;
    if (--budget.left < 0)
      throw new ConfigError('too-large', `The file has more than ${idlLimits.parameters} parameters.`, { line });
    const name = cursor.name('word', 'the name of a parameter');
    const parameter: IdlParameter = {
      name,
      line,
      column,
      type: null,
      structure: null,
      dimensions: [],
      direction: 'INOUT',
      aligned: false,
      ims: false,
      members: [],
    };
    const sibling = open.findLast((entry) => entry.level === level);
    while ((open.at(-1)?.level ?? 0) >= level) open.pop();
    const parent = open.at(-1);
    const due = (parent?.level ?? 0) + 1;
    if (parent?.parameter.type || parent?.parameter.structure) {
      if (!sibling)
        cursor.report(token, 'bad-level', `${parent.parameter.name} is not a group, so ${name} cannot be its member.`);
    } else {
      if (level !== due && !sibling) cursor.report(token, 'bad-level', `Level ${level} skips level ${due}.`);
      (parent?.parameter.members ?? parameters).push(parameter);
    }
    open.push({ level, parameter });
    if (cursor.take('(')) parseFormat(cursor, parameter);
    parseAttributes(cursor, parameter, parent && open[0]?.parameter);
    const ends = cursor.token.startsLine || cursor.is('number') || atBlockEnd(cursor);
    if (!ends)
      cursor.expected(
        parameter.type
          ? 'an attribute or the next parameter'
          : 'a type in brackets, an attribute or the next parameter',
      );
    if (!parameter.type && parameter.structure === null) groups.push(parameter);
  }

  while (!atBlockEnd(cursor)) cursor.attempt(parseParameter, () => atParameterLine(cursor));
  for (const group of groups) {
    if (group.members.length === 0)
      cursor.report(group, 'empty-group', `${group.name} has neither a type nor members.`);
  }
  return parameters;
}
