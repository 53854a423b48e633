import type { Cursor } from './cursor.ts';
import { type IdlDimension, type IdlType, type IdlTypeCode, idlLimits } from './model.ts';
import { describeToken } from './tokens.ts';

type Rule = { accepts: (length: number | null, decimals: number | null) => boolean; needs: string };

const inRange = (length: number | null) => length !== null && length >= 1 && length <= idlLimits.number;
const plain = (needs: string, accepts: (length: number | null) => boolean): Rule => ({
  needs,
  accepts: (length, decimals) => decimals === null && accepts(length),
});
const fixed = plain(`a length from 1 to ${idlLimits.number}`, inRange);
const variable = plain(`no length, or a maximum from 1 to ${idlLimits.number}`, (n) => n === null || inRange(n));
const bare = plain('no length', (length) => length === null);
const decimal: Rule = {
  needs: '1 to 99 digits in all, written like 7 or 7.2',
  accepts: (length, decimals) => length !== null && length + (decimals ?? 0) >= 1 && length + (decimals ?? 0) <= 99,
};

const rules: Record<IdlTypeCode, Rule> = {
  A: fixed,
  AV: variable,
  B: fixed,
  BV: variable,
  K: fixed,
  KV: variable,
  U: fixed,
  UV: variable,
  N: decimal,
  NU: decimal,
  P: decimal,
  PU: decimal,
  I: plain('the length 1, 2 or 4', (length) => length === 1 || length === 2 || length === 4),
  F: plain('the length 4 or 8', (length) => length === 4 || length === 8),
  D: bare,
  T: bare,
  L: bare,
};

const isTypeCode = (code: string): code is IdlTypeCode => Object.hasOwn(rules, code);

export function parseType(cursor: Cursor): IdlType {
  if (!cursor.is('word')) cursor.expected("a type such as A10, a structure's name in apostrophes, or /");
  const token = cursor.next();
  const [, code = '', before, after] = /^([A-Z]+)(?:(\d+)(?:\.(\d+))?)?$/.exec(token.text.toUpperCase()) ?? [];
  if (!isTypeCode(code)) {
    cursor.fail(
      token,
      'unknown-type',
      `${describeToken(token)} is not a type. The types are ${Object.keys(rules).join(', ')}.`,
    );
  }
  const length = before ? Number(before) : null;
  const decimals = after ? Number(after) : null;
  const { accepts, needs } = rules[code];
  if (!accepts(length, decimals))
    cursor.fail(token, 'bad-length', `${describeToken(token)}: type ${code} takes ${needs}.`);
  if (code.startsWith('K') && (length ?? 0) % 2 === 1) {
    cursor.report(
      token,
      'odd-length',
      `${describeToken(token)}: a Kanji character takes two bytes, so the length should be even.`,
      'warning',
    );
  }
  return { code, length, decimals: decimals ?? 0 };
}

function parseBound(cursor: Cursor) {
  const { token } = cursor;
  const [, mark, digits] =
    (!cursor.is('string') && !cursor.is('end') && /^(V?)(\d*)$/i.exec(token.text)) ||
    cursor.expected('an array bound such as 10, V or V10');
  cursor.next();
  const value = digits ? Number(digits) : null;
  if ((value ?? 0) > idlLimits.number) cursor.fail(token, 'bad-bounds', `A bound is at most ${idlLimits.number}.`);
  return { unbounded: mark !== '', value };
}

function parseDimension(cursor: Cursor): IdlDimension {
  const place = cursor.token;
  const first = parseBound(cursor);
  const ranged = !first.unbounded && cursor.take(':');
  const { unbounded, value: upper } = ranged ? parseBound(cursor) : first;
  const lower = ranged ? (first.value ?? 1) : 1;
  if (unbounded && lower !== 1)
    cursor.fail(place, 'bad-bounds', 'The lower bound of an unbounded array can only be 1.');
  if (upper !== null && upper < lower) {
    cursor.fail(place, 'bad-bounds', `The upper bound ${upper} is below the lower bound ${lower}.`);
  }
  return { unbounded, lower, upper };
}

export function parseDimensions(cursor: Cursor): IdlDimension[] {
  const first = parseDimension(cursor);
  const dimensions = [first];
  while (cursor.take(',')) {
    const place = cursor.token;
    if (dimensions.length === 3) cursor.fail(place, 'too-many-dimensions', 'An array has at most three dimensions.');
    const next = parseDimension(cursor);
    if (next.unbounded !== first.unbounded) {
      cursor.fail(place, 'mixed-bounds', 'An array cannot mix fixed and unbounded dimensions.');
    }
    if ((next.upper === null) !== (first.upper === null)) {
      cursor.fail(place, 'mixed-bounds', 'Either every dimension of an unbounded array has a maximum, or none has.');
    }
    dimensions.push(next);
  }
  return dimensions;
}
