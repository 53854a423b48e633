import type { IdlLibrary, IdlParameter, IdlPosition, Report } from './model.ts';

type Named = IdlPosition & { name: string; alias?: string | null };

function checkUnique(items: Named[], what: string, report: Report): void {
  const seen = new Map<string, Named>();
  for (const item of items) {
    for (const name of item.alias ? [item.name, item.alias] : [item.name]) {
      const first = seen.get(name.toUpperCase()) ?? item;
      seen.set(name.toUpperCase(), first);
      if (first === item) continue;
      // A duplicate parameter is only a warning: the IDL compiler accepts it, although the generated source fails.
      const severity = what === 'parameter' ? 'warning' : 'error';
      report(item, `duplicate-${what}`, `${name} already names the ${what} on line ${first.line}.`, severity);
    }
  }
}

function checkParameters(parameters: IdlParameter[], report: Report): void {
  checkUnique(
    parameters.filter(({ name }) => name.toUpperCase() !== 'FILLER'),
    'parameter',
    report,
  );
  for (const { members } of parameters) if (members.length > 0) checkParameters(members, report);
}

export function checkNames(libraries: IdlLibrary[], report: Report): void {
  checkUnique(libraries, 'library', report);
  for (const { programs, structures } of libraries) {
    checkUnique(programs, 'program', report);
    checkUnique(structures, 'structure', report);
    for (const { parameters } of [...programs, ...structures]) checkParameters(parameters, report);
    for (const structure of structures) {
      if (structure.name.length > 31)
        report(structure, 'long-name', 'EntireX allows 31 characters in the name of a structure.', 'warning');
    }
  }
}
