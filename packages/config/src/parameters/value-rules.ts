import { parseBrokerId } from './broker-id.ts';
import type { ValueRule, ValueType } from './parameter.ts';

export function parseBoolean(text: string): boolean | undefined {
  return /^(y|yes|true)$/i.test(text) ? true : /^(n|no|false)$/i.test(text) ? false : undefined;
}

export const parseInteger = (text: string): number | undefined =>
  /^[+-]?\d{1,15}$/.test(text) ? Number(text) : undefined;

const unitSeconds: Record<string, number> = { '': 1, S: 1, M: 60, H: 3600, D: 86400 };

/** Converts `n`, `nS`, `nM`, `nH` or `nD` to seconds. */
export function parseDuration(text: string): number | undefined {
  const [, number, unit = ''] = /^(\d{1,10})([SMHD]?)$/.exec(text.toUpperCase()) ?? [];
  return number === undefined ? undefined : Number(number) * (unitSeconds[unit] ?? 1);
}

export interface Workers {
  model: 'fixed' | 'dynamic';
  min: number;
  max: number;
}

/** Parses `(SCALE,2,5,fastshrink)` or `(FIXED,4)`. FIX is accepted too, because the vendor's samples use it. */
export function parseWorkerModel(text: string): (Workers & { options: string[] }) | undefined {
  const [word = '', ...rest] = (/^\((.*)\)$/.exec(text)?.[1] ?? text).split(',').map((part) => part.trim());
  const fixed = /^FIX(ED)?$/i.test(word);
  const options = rest.slice(fixed ? 1 : 2);
  const [min, max] = [rest[0], rest[fixed ? 0 : 1]].map((part) => parseInteger(part ?? ''));
  if (!(fixed || /^SCALE$/i.test(word)) || min === undefined || max === undefined || min < 0 || max < 1)
    return undefined;
  if (!options.every((option) => /^[a-z]+$/i.test(option))) return undefined;
  return { model: fixed ? 'fixed' : 'dynamic', min, max, options };
}

const types: Record<ValueType, { accepts(text: string, rule: ValueRule): unknown; wanted: string }> = {
  text: { accepts: () => true, wanted: '' },
  path: { accepts: () => true, wanted: '' },
  choice: { accepts: () => false, wanted: '' },
  integer: {
    accepts: (text, { range }) =>
      parseInteger(text) !== undefined && (!range || (Number(text) >= range.min && Number(text) <= range.max)),
    wanted: 'a whole number',
  },
  boolean: { accepts: (text) => parseBoolean(text) !== undefined, wanted: 'yes or no' },
  duration: { accepts: (text) => parseDuration(text), wanted: 'a time above zero, such as 30S, 5M or 1H' },
  host: {
    accepts: (text) => /^[\w.-]+$/.test(text) || (/^\[?[\da-f:.]+\]?$/i.test(text) && text.split(':').length > 2),
    wanted: 'a host name or IP address, without a port',
  },
  'broker-id': { accepts: parseBrokerId, wanted: 'a broker ID such as host:1971, ssl://host:1958 or ETB001::NET' },
  address: {
    accepts: (text) => /^[^\s/*,]{1,32}(\/[^\s/*,]{1,32}){2}$/.test(text),
    wanted: 'CLASS/SERVER/SERVICE, each of 1 to 32 characters without blanks or wildcards',
  },
  pairs: {
    accepts: (text) => text.split(',').every((pair) => /^[\w.$-]+ *= *[\w.$-]+$/.test(pair.trim())),
    wanted: 'name=value pairs joined by commas',
  },
  'worker-model': { accepts: parseWorkerModel, wanted: '(FIXED,number) or (SCALE,minimum,maximum)' },
};

/** Describes what an invalid value must be, such as "a whole number from 0 to 3", without repeating the value. */
export function unmetRequirement(rule: ValueRule, value: string): string | undefined {
  const { choices = [], range, maxLength } = rule;
  if (maxLength !== undefined && value.length > maxLength) return `at most ${maxLength} characters long`;
  if (choices.some((choice) => choice.toLowerCase() === value.toLowerCase())) return undefined;
  const { accepts, wanted } = types[rule.type];
  if (accepts(value, rule)) return undefined;
  const bounds = range ? ` from ${range.min} to ${range.max}` : '';
  const words = choices.length > 1 ? `one of ${choices.join(', ')}` : choices[0];
  return [wanted + bounds, words].filter(Boolean).join(', or ');
}

/** Spells a boolean in the same words as `model`: yes/no, Y/N or true/false. */
export function booleanLike(model: string, value: boolean): string {
  const [yes, no] = /^[tf]/i.test(model) ? ['true', 'false'] : model.length === 1 ? ['y', 'n'] : ['yes', 'no'];
  const word = value ? yes : no;
  return /^[A-Z]+$/.test(model) ? word.toUpperCase() : word;
}
