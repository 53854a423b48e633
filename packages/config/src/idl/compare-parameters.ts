import type { IdlChange, IdlParameter } from './model.ts';
import { extent, idlNotation, typeText } from './notation.ts';

export type ReportChange = (
  parameter: string | null,
  kind: IdlChange['kind'],
  breaking: boolean,
  reason: string,
) => void;

const layoutOf = ({ type, dimensions }: IdlParameter) =>
  `${type ? typeText(type) : ''}/${dimensions.map((one) => `${one.unbounded ? 'V' : ''}${extent(one)}`)}`;
const describeType = (parameter: IdlParameter) => idlNotation(parameter) || 'a group';

function pathOf(parent: string, { name }: IdlParameter): string {
  const path = parent ? `${parent}.${name}` : name;
  return path.length > 300 ? `…${path.slice(-300)}` : path;
}

function comparePair(before: IdlParameter, after: IdlParameter, parent: string, note: ReportChange): void {
  const path = pathOf(parent, after);
  const changed = (breaking: boolean, reason: string) => note(path, 'changed', breaking, reason);
  if (before.name !== after.name) {
    note(
      path,
      'renamed',
      false,
      `${before.name} is now called ${after.name}. Parameters travel by position, not by name.`,
    );
  }
  const format = `${after.name} changed from ${describeType(before)} to ${describeType(after)}`;
  if (layoutOf(before) !== layoutOf(after)) changed(true, `${format}. Callers still use the old layout.`);
  else if (idlNotation(before) !== idlNotation(after))
    changed(false, `${format}, which in itself leaves the layout as it was.`);
  if (before.aligned !== after.aligned) {
    changed(
      true,
      `${after.name} is ${after.aligned ? 'now' : 'no longer'} ALIGNED. Callers send this attribute, and the server lays the data out by it.`,
    );
  }
  // Direction and IMS are compared at the top level only, because members inherit them.
  if (!parent && before.direction !== after.direction) {
    changed(
      true,
      `${after.name} changed from ${before.direction} to ${after.direction}. Callers still send and expect data the old way.`,
    );
  }
  if (!parent && before.ims !== after.ims) {
    changed(false, `${after.name} is ${after.ims ? 'now' : 'no longer'} marked IMS, an attribute that clients ignore.`);
  }
  if (!before.type && !after.type) compareParameters(before.members, after.members, path, note);
}

/** Indexes parameters by name and occurrence, because a name may repeat. */
function indexByName(parameters: IdlParameter[]) {
  const counts = new Map<string, number>();
  return new Map(
    parameters.map((parameter, index) => {
      const name = parameter.name.toUpperCase();
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      return [`${name} ${count}`, { parameter, index }];
    }),
  );
}

export function compareParameters(
  before: IdlParameter[],
  after: IdlParameter[],
  parent: string,
  note: ReportChange,
): void {
  const [old, current] = [indexByName(before), indexByName(after)];
  const shifted = [...old].some(
    ([key, { index }]) => !key.startsWith('FILLER ') && (current.get(key)?.index ?? index) !== index,
  );
  if (before.length === after.length && !shifted) {
    for (const [index, parameter] of before.entries()) comparePair(parameter, after[index] ?? parameter, parent, note);
    return;
  }
  // Positions have shifted, so parameters are matched by name from here on.
  for (const [key, { parameter, index }] of old) {
    if (current.has(key)) continue;
    note(
      pathOf(parent, parameter),
      'removed',
      true,
      `${parameter.name} was removed from position ${index + 1}. Callers still pass it.`,
    );
  }
  const kept = [...old.keys()].filter((key) => current.has(key));
  let rank = 0;
  for (const [key, { parameter, index }] of current) {
    const path = pathOf(parent, parameter);
    const earlier = old.get(key);
    if (!earlier) {
      note(path, 'added', true, `${parameter.name} was added at position ${index + 1}. Callers do not pass it.`);
      continue;
    }
    if (kept[rank++] !== key && earlier.index !== index) {
      note(
        path,
        'moved',
        true,
        `${parameter.name} moved from position ${earlier.index + 1} to ${index + 1}. Parameters travel by position.`,
      );
    }
    comparePair(earlier.parameter, parameter, parent, note);
  }
}
