import type { Fields, Shape } from './shape.ts';

/** A route, event, page, metric, export or command: what its users send, and what they get. */
export interface SurfaceEntry {
  takes?: Fields;
  gives?: Fields;
}

export interface Surface {
  entries: Record<string, SurfaceEntry>;
  /** What `@Name` stands for. */
  shapes: Fields;
}

interface Context {
  direction: keyof SurfaceEntry;
  released: Surface;
  current: Surface;
}

function alternativesOf(shape: Shape, surface: Surface): (string | Fields)[] {
  if (Array.isArray(shape)) return shape.flatMap((each) => alternativesOf(each, surface));
  if (typeof shape !== 'string') return [shape];
  return shape.split(' | ').flatMap((word) => {
    const named = word.startsWith('@') ? surface.shapes[word.slice(1)] : undefined;
    return named ? alternativesOf(named, surface) : [word];
  });
}

const isValue = (word: string) => word.startsWith("'");

/** Whether `wide` allows everything that `narrow` does. */
function includes(wide: string | Fields, narrow: string): boolean {
  if (wide === narrow || wide === 'unknown') return true;
  if (!isValue(narrow)) return wide === 'number' && narrow === 'integer';
  if (/^'(true|false)'$/.test(narrow)) return wide === 'boolean';
  return /^'\d+'$/.test(narrow) ? wide === 'integer' || wide === 'number' : wide === 'string';
}

const byName = (fields: Fields) =>
  new Map(
    Object.entries(fields).map(([key, shape]) => [key.replace(/\?$/, ''), { shape, optional: key.endsWith('?') }]),
  );

function compareFields(released: Fields, current: Fields, path: string, context: Context): string[] {
  const [before, after] = [byName(released), byName(current)];
  const pathTo = (name: string) => (!path || name.startsWith('[') ? path + name : `${path}.${name}`);
  const breaks = [...before].flatMap(([name, old]) => {
    const now = after.get(name);
    if (!now) return [`${pathTo(name)} is gone`];
    const mayBeMissing = context.direction === 'gives' && now.optional && !old.optional;
    return [
      ...(mayBeMissing ? [`${pathTo(name)} may now be missing`] : []),
      ...compareShapes(old.shape, now.shape, pathTo(name), context),
    ];
  });
  if (context.direction === 'gives') return breaks;
  const required = [...after].filter(
    ([name, now]) => !now.optional && name !== '*' && before.get(name)?.optional !== false,
  );
  return [...breaks, ...required.map(([name]) => `${pathTo(name)} is now required`)];
}

function compareShapes(released: Shape, current: Shape, path: string, context: Context): string[] {
  const before = alternativesOf(released, context.released);
  const after = alternativesOf(current, context.current);
  const isReply = context.direction === 'gives';
  if (isReply && before.includes('unknown')) return [];
  const breaks = before.flatMap((old) => {
    if (typeof old !== 'string') {
      // Of several kinds of object, the nearest one counts.
      const [nearest] = after
        .filter((now) => typeof now !== 'string')
        .map((now) => compareFields(old, now, path, context))
        .sort((a, b) => a.length - b.length);
      return nearest ?? [`${path} has lost its fields`];
    }
    if (after.some((now) => includes(now, old))) return [];
    // A reply may become more exact, as long as no named value goes.
    if (isReply && (old === 'null' || after.some((now) => typeof now === 'string' && includes(old, now)))) return [];
    return [`${path} can no longer be ${old}`];
  });
  if (isReply && after.includes('null') && !before.includes('null')) breaks.push(`${path} may now be null`);
  return [...new Set(breaks)];
}

/** An address stays the same when one of its parameters gets another name. */
const withoutParameterNames = (name: string) => name.replace(/\{\w+\}|\$\w+/g, '{}');

/** One sentence for everything that a user of `released` would miss in `current`. Additions are no breaks. */
export function findBreaks(released: Surface, current: Surface): string[] {
  const present = new Map(Object.entries(current.entries).map(([name, each]) => [withoutParameterNames(name), each]));
  return Object.entries(released.entries).flatMap(([name, old]) => {
    const now = present.get(withoutParameterNames(name));
    if (!now) return [`${name} is gone`];
    return (['takes', 'gives'] as const)
      .flatMap((direction) =>
        compareFields(old[direction] ?? {}, now[direction] ?? {}, '', { direction, released, current }),
      )
      .map((sentence) => `${name}: ${sentence}`);
  });
}
