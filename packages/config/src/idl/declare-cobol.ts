import type { IdlParameter, IdlProgram, IdlType, IdlTypeCode } from './model.ts';
import { extent, idlNotation } from './notation.ts';

/** Returns the COBOL clause for a type, or null if COBOL has no such type. */
type Mapping = (length: number, decimals: number) => string | null;

const text: Mapping = (length) => `PIC X(${length})`;
const kanji: Mapping = (length) => (length % 2 === 0 ? `PIC G(${length / 2}) DISPLAY-1` : null);
const unicode: Mapping = (length) => `PIC N(${length}) NATIONAL`;
const decimal =
  (sign: string, usage = ''): Mapping =>
  (length, decimals) =>
    `PIC ${sign}${length ? `9(${length})` : ''}${decimals ? `V9(${decimals})` : ''}${usage}`;

const mappings: Record<IdlTypeCode, Mapping> = {
  A: text,
  AV: text,
  B: text,
  BV: text,
  K: kanji,
  KV: kanji,
  U: unicode,
  UV: unicode,
  N: decimal('S'),
  NU: decimal(''),
  P: decimal('S', ' PACKED-DECIMAL'),
  PU: decimal('', ' PACKED-DECIMAL'),
  I: (length) => (length === 1 ? 'PIC X' : `PIC S9(${length === 2 ? 4 : 9}) BINARY`),
  F: (length) => `USAGE COMP-${length === 4 ? 1 : 2}`,
  D: () => 'PIC 9(8)',
  T: () => 'PIC 9(15)',
  L: () => 'PIC X',
};

const cobolType = ({ code, length, decimals }: IdlType) =>
  code.endsWith('V') && length === null ? null : mappings[code](length ?? 0, decimals);

const nameOf = (name: string) =>
  name
    .toUpperCase()
    .split(/[^A-Z\d]+/)
    .filter(Boolean)
    .join('-') || 'FILLER';
const indent = (level: number) => '  '.repeat(level - 1);
const entry = (level: number, name: string, clauses: string[] = []) =>
  `${`${`${indent(level)}${String(level).padStart(2, '0')} ${name}`.padEnd(35)} ${clauses.join(' ')}`.trimEnd()}.`;

function unsupportedReason({ type, dimensions }: IdlParameter, level: number): string | undefined {
  if (type && !cobolType(type)) return type.length === null ? 'it needs a maximum length' : 'its length must be even';
  if (dimensions[0]?.upper === null) return 'an unbounded array needs a maximum';
  return level + Math.max(dimensions.length - 1, 0) > 49 ? 'it lies deeper than level 49' : undefined;
}

export function declareInCobol(program: IdlProgram): string[] {
  const lines: string[] = [];
  const counters: string[] = [];

  function declare(parameter: IdlParameter, start: number): void {
    const { type, dimensions, members } = parameter;
    const name = nameOf(parameter.name);
    const reason = unsupportedReason(parameter, start);
    if (reason) {
      lines.push(
        `${indent(start)}*> ${name} (${idlNotation(parameter) || 'group'}) is not supported in COBOL: ${reason}.`,
      );
      return;
    }
    const occurs = dimensions.map((dimension) => {
      if (!dimension.unbounded) return `OCCURS ${extent(dimension)}`;
      const counter = `${name}-COUNT-${counters.length + 1}`;
      counters.push(entry(2, counter, ['PIC 9(8) BINARY']));
      return `OCCURS 0 TO ${dimension.upper} DEPENDING ON ${counter}`;
    });
    // An entry has one OCCURS, so each outer dimension takes a level of its own.
    let level = start;
    for (const clause of occurs.slice(0, -1)) lines.push(entry(level++, 'FILLER', [clause]));
    const picture = type && cobolType(type);
    const clauses = picture ? [picture, ...(parameter.aligned ? ['SYNCHRONIZED'] : [])] : [];
    lines.push(entry(level, name, [...clauses, ...occurs.slice(-1)]));
    for (const member of members) declare(member, level + 1);
  }

  for (const parameter of program.parameters) declare(parameter, 2);
  const caveat =
    counters.length > 0 ? ['  *> Element counts. The COBOL Wrapper may name and place them differently.'] : [];
  return [entry(1, nameOf(program.alias ?? program.name)), ...caveat, ...counters, ...lines];
}
