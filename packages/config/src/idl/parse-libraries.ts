import type { Cursor } from './cursor.ts';
import { type IdlLibrary, type IdlProgram, idlLimits } from './model.ts';
import { atDefinition, atParameterLine, parseParameters } from './parse-parameters.ts';
import { describeToken } from './tokens.ts';

/** Parses the heading of a library, program or structure. Returns null if not even its name could be read. */
function parseHeading(cursor: Cursor) {
  const { line, column, text } = cursor.next();
  const what = text.toUpperCase() === 'STRUCT' ? 'structure' : text.toLowerCase();
  const heading: Omit<IdlProgram, 'parameters'> = { name: '', alias: null, line, column };
  const read = () => {
    heading.name = cursor.name('string', `the name of the ${what}`);
    if (what !== 'structure' && cursor.take(':')) heading.alias = cursor.name('string', 'the alias');
    cursor.require('IS');
  };
  cursor.attempt(read, () => cursor.at('DEFINE') || atParameterLine(cursor));
  return heading.name === '' ? null : heading;
}

function parseBlock(cursor: Cursor, budget: { left: number }) {
  const opening = () => {
    for (const word of ['DEFINE', 'DATA', 'PARAMETER']) cursor.require(word);
    if (cursor.at('END-DEFINE')) cursor.report(cursor.token, 'no-parameters', 'At least one parameter is needed.');
  };
  cursor.attempt(opening, () => atParameterLine(cursor));
  const parameters = parseParameters(cursor, budget);
  cursor.attempt(
    () => cursor.require('END-DEFINE'),
    () => true,
  );
  return parameters;
}

export function parseLibraries(cursor: Cursor): IdlLibrary[] {
  const libraries: IdlLibrary[] = [];
  const budget = { left: idlLimits.parameters };
  let library: IdlLibrary | undefined;

  function parseDefinition() {
    const { token } = cursor;
    if (!atDefinition(cursor)) {
      cursor.fail(
        token,
        'syntax',
        `Expected ${library ? 'PROGRAM, STRUCT or ' : ''}LIBRARY, but found ${describeToken(token)}.`,
      );
    }
    const [isLibrary, isProgram] = [cursor.at('LIBRARY'), cursor.at('PROGRAM')];
    if (!isLibrary && !library)
      cursor.report(token, 'no-library', `A LIBRARY must come before ${describeToken(token)}.`);
    const heading = parseHeading(cursor);
    if (isLibrary) {
      library = {
        name: '',
        alias: null,
        line: token.line,
        column: token.column,
        ...heading,
        programs: [],
        structures: [],
      };
      if (heading) libraries.push(library);
      return;
    }
    const parameters = parseBlock(cursor, budget);
    if (!heading) return;
    if (isProgram) library?.programs.push({ ...heading, parameters });
    else library?.structures.push({ name: heading.name, line: heading.line, column: heading.column, parameters });
  }

  if (cursor.is('end')) cursor.report(cursor.token, 'no-library', 'The file defines no LIBRARY.');
  while (!cursor.is('end')) cursor.attempt(parseDefinition, () => atDefinition(cursor));
  return libraries;
}
