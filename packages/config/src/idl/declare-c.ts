import type { IdlParameter, IdlProgram, IdlType, IdlTypeCode } from './model.ts';
import { extent, idlNotation } from './notation.ts';

type Mapping = (length: number) => [base: string, size?: string | number];

const handle: Mapping = () => ['ERX_HVDATA'];
const double: Mapping = () => ['double'];
const bytes: Mapping = (length) => ['unsigned char', length];
const mappings: Record<IdlTypeCode, Mapping> = {
  A: (length) => ['char', length + 1],
  U: (length) => ['wchar_t', length + 1],
  B: bytes,
  K: bytes,
  AV: handle,
  BV: handle,
  KV: handle,
  UV: handle,
  N: double,
  NU: double,
  P: double,
  PU: double,
  I: (length) => [length === 1 ? 'signed char' : length === 2 ? 'signed short' : 'signed long'],
  F: (length) => [length === 4 ? 'float' : 'double'],
  D: () => ['unsigned char', 'ERX_GET_PACKED_LEN(7)'],
  T: () => ['unsigned char', 'ERX_GET_PACKED_LEN(13)'],
  L: () => ['unsigned char'],
};
const cType = ({ code, length }: IdlType) => mappings[code](length ?? 0);

const reserved = new Set(
  `auto bool break case char const continue default do double else enum extern false float for goto if inline int long
   register restrict return short signed sizeof static struct switch true typedef union unsigned void volatile wchar_t while`.split(
    /\s+/,
  ),
);

/** Hands out names that are valid in C and differ from each other. */
function nameScope(): (name: string) => string {
  const used = new Set<string>();
  return (name) => {
    let result = name.replace(/\W/g, '_').replace(/^\d/, '_$&');
    if (reserved.has(result)) result += '_';
    while (used.has(result)) result += `_${used.size + 1}`;
    used.add(result);
    return result;
  };
}

/** A last scalar OUT parameter named Function_Result makes the program a function. */
function resultType(last: IdlParameter | undefined): string | undefined {
  if (last?.name.toLowerCase() !== 'function_result' || last.direction !== 'OUT') return undefined;
  if (!last.type || last.dimensions.length > 0) return undefined;
  if (['A1', 'B1'].includes(idlNotation(last))) return 'unsigned char';
  const [base, size] = cType(last.type);
  return size === undefined && base !== 'ERX_HVDATA' ? base : undefined;
}

export function declareInC(program: IdlProgram): string[] {
  const lines = ['/* Generated with null-terminated strings, and decimals as double. */'];
  const tagOf = nameScope();

  function declareStruct({ name, members }: IdlParameter): string {
    const scope = nameScope();
    const fields = members.map((member) => {
      const { text, note } = declare(member, scope(member.name), false);
      return `  ${text}; /* ${note} */`;
    });
    const tag = `struct ${tagOf(`${program.name}_${name}`)}`;
    lines.push(`${tag} {`, ...(fields.length > 0 ? [fields.join('\n')] : []), '};');
    return tag;
  }

  function declare(parameter: IdlParameter, name: string, isArgument: boolean) {
    const { type, dimensions, direction } = parameter;
    const [base, size] = type ? cType(type) : [declareStruct(parameter)];
    const note = idlNotation(parameter).replace(/[*\p{C}]/gu, '?') || 'group';
    if (dimensions[0]?.unbounded) {
      return { text: `ERX_HARRAY ${isArgument ? '*' : ''}${name}`, note: type ? note : `${note} of ${base}` };
    }
    const sizes = [...dimensions.map(extent), ...(size === undefined ? [] : [size])]
      .map((count) => `[${count}]`)
      .join('');
    const pointer = isArgument && sizes === '' && (!type || direction !== 'IN');
    return { text: `${base} ${pointer ? '*' : ''}${name}${sizes}`, note };
  }

  const result = resultType(program.parameters.at(-1));
  const scope = nameScope();
  const list = (result ? program.parameters.slice(0, -1) : program.parameters).map((parameter, index, all) => {
    const { text, note } = declare(parameter, scope(parameter.name), true);
    return `  ${text}${index < all.length - 1 ? ',' : ''} /* ${note}, ${parameter.direction} */`;
  });
  const head = `${result ?? 'void'} ${nameScope()(program.name)}(`;
  return list.length > 0 ? [...lines, head, ...list, ');'] : [...lines, `${head}void);`];
}
