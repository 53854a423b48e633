import { declareInC } from './declare-c.ts';
import { declareInCobol } from './declare-cobol.ts';
import { declareInPli } from './declare-pli.ts';
import type { IdlLibrary, IdlProgram } from './model.ts';

/** Declares a program in C, COBOL and PL/I. A parameter that a language cannot express becomes a comment. */
export function generateDeclarations(
  program: IdlProgram,
  library: Pick<IdlLibrary, 'name'>,
): { c: string; cobol: string; pli: string } {
  // Names are sanitised because they can contain anything, including characters that would end the comment.
  const title = `Program ${program.name} of library ${library.name}`.replace(/[*\p{C}]/gu, '?');
  return {
    c: [`/* ${title} */`, ...declareInC(program), ''].join('\n'),
    cobol: [`*> ${title}`, ...declareInCobol(program), ''].join('\n'),
    pli: [`/* ${title} */`, ...declareInPli(program), ''].join('\n'),
  };
}
