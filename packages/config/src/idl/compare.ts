import { compareParameters, type ReportChange } from './compare-parameters.ts';
import type { IdlChange, IdlFile, IdlLibrary } from './model.ts';

type Named = { name: string; alias: string | null };
type Version = Pick<IdlFile, 'libraries'> | IdlLibrary[];

const namesOf = ({ name, alias }: Named) => (alias === null ? [name] : [name, alias]).map((one) => one.toUpperCase());

/** Pairs old and new items by name. Those left over are paired by alias, or by name in another letter case. */
function pairByName<T extends Named>(before: T[], after: T[]): [T | undefined, T | undefined][] {
  const byName = new Map(after.map((item) => [item.name, item]));
  const oldNames = new Set(before.map(({ name }) => name));
  const fresh = new Set(after.filter(({ name }) => !oldNames.has(name)));
  const byAnyName = new Map([...fresh].flatMap((item) => namesOf(item).map((name) => [name, item] as const)));
  const pairs = before.map((item): [T, T | undefined] => {
    const match =
      byName.get(item.name) ??
      namesOf(item)
        .map((name) => byAnyName.get(name))
        .find((one) => one && fresh.has(one));
    if (match) fresh.delete(match);
    return [item, match];
  });
  return [...pairs, ...[...fresh].map((item): [undefined, T] => [undefined, item])];
}

function compareNames(what: string, before: Named | undefined, after: Named | undefined, note: ReportChange): void {
  if (!before) note(null, 'added', false, `${what} ${after?.name} is new.`);
  else if (!after) note(null, 'removed', true, `${what} ${before.name} was removed. Calls to it fail.`);
  else {
    if (before.name !== after.name) {
      note(
        null,
        'renamed',
        true,
        `${what} ${before.name} is now called ${after.name}. Callers send the old name; an alias is never sent.`,
      );
    }
    if (before.alias !== after.alias) {
      const change = `The alias of ${after.name} changed from ${before.alias ?? 'none'} to ${after.alias ?? 'none'}`;
      note(
        null,
        'changed',
        false,
        `${change}. It is never sent, but the source of callers may need the new name once they are generated again.`,
      );
    }
  }
}

/** A change is breaking if a caller built from `before` may fail against a server built from `after`. */
export function compareIdl(before: Version, after: Version): IdlChange[] {
  const librariesOf = (version: Version) => (Array.isArray(version) ? version : version.libraries);
  const changes: IdlChange[] = [];
  for (const [oldLibrary, newLibrary] of pairByName(librariesOf(before), librariesOf(after))) {
    const library = (newLibrary ?? oldLibrary)?.name ?? '';
    const noteOn =
      (program: string | null): ReportChange =>
      (parameter, kind, breaking, reason) => {
        changes.push({ library, program, parameter, kind, breaking, reason });
      };
    compareNames('Library', oldLibrary, newLibrary, noteOn(null));
    for (const [oldProgram, newProgram] of pairByName(oldLibrary?.programs ?? [], newLibrary?.programs ?? [])) {
      const note = noteOn((newProgram ?? oldProgram)?.name ?? null);
      compareNames('Program', oldProgram, newProgram, note);
      if (oldProgram && newProgram) compareParameters(oldProgram.parameters, newProgram.parameters, '', note);
    }
  }
  return changes;
}
