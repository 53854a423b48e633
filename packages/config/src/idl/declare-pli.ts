import type { IdlParameter, IdlProgram, IdlType, IdlTypeCode } from './model.ts';
import { boundsText, idlNotation } from './notation.ts';

/** Returns the PL/I attributes for a type, or null if PL/I has no such type. */
type Mapping = (length: number, decimals: number) => string | null;

const text: Mapping = (length) => `CHAR(${length})`;
const bits: Mapping = (length) => `BIT(${length * 8})`;
const kanji: Mapping = (length) => (length % 2 === 0 ? `GRAPHIC(${length / 2})` : null);
const unicode: Mapping = (length) => `WIDECHAR(${length})`;
const packed: Mapping = (length, decimals) => `DEC FIXED(${length + decimals},${decimals})`;
const picture =
  (sign: string): Mapping =>
  (length, decimals) =>
    `PIC '${sign}${length ? `(${length})9` : ''}${decimals ? `V(${decimals})9` : ''}'`;

const mappings: Record<IdlTypeCode, Mapping> = {
  A: text,
  AV: text,
  B: bits,
  BV: bits,
  K: kanji,
  KV: kanji,
  U: unicode,
  UV: unicode,
  N: picture('S'),
  NU: picture(''),
  P: packed,
  PU: packed,
  I: (length) => `BIN FIXED(${length * 8 - 1})`,
  F: (length) => `FLOAT DEC(${length === 4 ? 6 : 16})`,
  D: () => "CHAR(8) DATE('YYYYMMDD')",
  T: () => 'CHAR(17)',
  L: () => 'BIT(1)',
};

/** The greatest lengths that common PL/I compilers accept, in the IDL's units. */
const usualMaxima: Partial<Record<string, number>> = { A: 32767, B: 4095, K: 32766, N: 31, P: 31 };

function pliType({ code, length, decimals }: IdlType): string | null {
  const base = mappings[code](length ?? 0, decimals);
  if (!code.endsWith('V')) return base;
  return base && length !== null ? `${base} VAR` : null;
}

const nameOf = (name: string) => name.replace(/[^\w#$@]/g, '_');

function notesOn({ type, dimensions }: IdlParameter): string {
  const serverOnly = dimensions[0]?.unbounded || type?.code === 'BV';
  const tooLong = type && (type.length ?? 0) + type.decimals > (usualMaxima[type.code.charAt(0)] ?? Infinity);
  return `${serverOnly ? ' /* not supported in PL/I clients */' : ''}${tooLong ? ' /* too long for most compilers */' : ''}`;
}

type Item = { code: string; note: string };

function itemsOf(parameter: IdlParameter, level: number, items: Item[] = []): Item[] {
  const { type, dimensions, members } = parameter;
  const name = nameOf(parameter.name);
  const indent = level === 1 ? '' : '  '.repeat(level + 1);
  const attributes = type ? pliType(type) : '';
  if (attributes === null) {
    const reason = type?.length === null ? 'it needs a maximum length' : 'its length must be even';
    items.push({
      code: '',
      note: `${indent}/* ${name} (${idlNotation(parameter)}) is not supported in PL/I: ${reason}. */`,
    });
    return items;
  }
  const bounds = dimensions.map((dimension) => (dimension.unbounded ? '*' : boundsText(dimension))).join(',');
  const aligned = parameter.aligned || (type && ['L', 'B', 'BV'].includes(type.code));
  const parts = [
    level === 1 && 'DCL',
    (level > 1 || !type) && level,
    name,
    bounds && `(${bounds})`,
    attributes,
    aligned && 'ALIGNED',
  ];
  items.push({ code: indent + parts.filter(Boolean).join(' '), note: notesOn(parameter) });
  for (const member of members) itemsOf(member, level + 1, items);
  return items;
}

/** Declares the server's procedure. It has the program's name, because a server is never called by an alias. */
export function declareInPli({ name, parameters }: IdlProgram): string[] {
  const statements = parameters.flatMap((parameter) => {
    const items = itemsOf(parameter, 1);
    const last = items.findLast(({ code }) => code !== '');
    return items.map((item) => `${item.code}${item === last ? ';' : item.code && ','}${item.note}`);
  });
  const list = parameters.map((parameter) => `  ${nameOf(parameter.name)}`).join(',\n');
  return [`${nameOf(name)}: PROCEDURE${list && `(\n${list})`};`, ...statements, `END ${nameOf(name)};`];
}
