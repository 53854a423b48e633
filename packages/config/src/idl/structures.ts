import { ConfigError } from '../document/config-error.ts';
import { type IdlLibrary, type IdlParameter, type IdlStructure, idlLimits, type Report } from './model.ts';

type Links = Map<IdlParameter, IdlStructure>;

function references(parameters: IdlParameter[], found: IdlParameter[] = []): IdlParameter[] {
  for (const parameter of parameters) {
    if (parameter.structure !== null) found.push(parameter);
    references(parameter.members, found);
  }
  return found;
}

const byName = (structures: IdlStructure[]) =>
  new Map(structures.toReversed().map((one) => [one.name.toUpperCase(), one]));

function link(libraries: IdlLibrary[], report: Report): Links {
  const links: Links = new Map();
  const all = byName(libraries.flatMap(({ structures }) => structures));
  for (const { name, programs, structures } of libraries) {
    const own = byName(structures);
    for (const reference of [...programs, ...structures].flatMap(({ parameters }) => references(parameters))) {
      const key = reference.structure?.toUpperCase() ?? '';
      const target = own.get(key) ?? all.get(key);
      if (target) links.set(reference, target);
      if (own.has(key)) continue;
      const message = `Library ${name} has no structure '${reference.structure}'`;
      if (target)
        report(reference, 'foreign-structure', `${message}; the one on line ${target.line} is used.`, 'warning');
      else report(reference, 'unknown-structure', `${message}.`);
    }
  }
  return links;
}

/** Reports and removes cyclic references. It does not recurse, because a chain could overflow the call stack. */
function removeCycles(structures: IdlStructure[], links: Links, report: Report): void {
  const state = new Map<IdlStructure, 'open' | 'done'>();
  const path: { structure: IdlStructure; pending: IdlParameter[] }[] = [];
  const enter = (structure: IdlStructure) => {
    if (state.has(structure)) return;
    state.set(structure, 'open');
    path.push({ structure, pending: references(structure.parameters) });
  };
  for (const structure of structures) {
    enter(structure);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const reference = step.pending.pop();
      const target = reference && links.get(reference);
      if (!reference) {
        state.set(step.structure, 'done');
        path.pop();
      } else if (target && state.get(target) === 'open') {
        report(
          reference,
          'recursive-structure',
          `Structure '${target.name}' contains itself through ${reference.name}.`,
        );
        links.delete(reference);
      } else if (target) enter(target);
    }
  }
}

/** Expands each structure where a program refers to it, and copies the attributes of level 1 to the members. */
export function expandStructures(libraries: IdlLibrary[], report: Report): void {
  const links = link(libraries, report);
  removeCycles(
    libraries.flatMap(({ structures }) => structures),
    links,
    report,
  );
  let left = idlLimits.parameters;

  function expand(parameter: IdlParameter, top: IdlParameter, depth: number): IdlParameter {
    if (--left < 0 || depth > idlLimits.depth) {
      const excess =
        left < 0
          ? `the file has more than ${idlLimits.parameters} parameters`
          : `${top.name} is more than ${idlLimits.depth} levels deep`;
      throw new ConfigError('too-large', `With its structures written out, ${excess}.`, { line: top.line });
    }
    const members = (links.get(parameter)?.parameters ?? parameter.members).map((member) =>
      expand(member, top, depth + 1),
    );
    return { ...parameter, direction: top.direction, ims: top.ims, members };
  }

  for (const program of libraries.flatMap(({ programs }) => programs)) {
    program.parameters = program.parameters.map((parameter) => expand(parameter, parameter, 1));
  }
}
