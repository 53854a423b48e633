import { type Encoding, firstAmbiguous } from '@exx/text';
import { ConfigError } from '../document/config-error.ts';
import { readText } from '../document/decode-file.ts';
import { checkNames } from './check-names.ts';
import { Cursor } from './cursor.ts';
import { type IdlFile, type IdlLibrary, type IdlProblem, idlLimits, type Report } from './model.ts';
import { parseLibraries } from './parse-libraries.ts';
import { expandStructures } from './structures.ts';
import { tokenize } from './tokens.ts';

/** Recognises an IDL file by its name or its content, because mainframe members have no extension. */
export function looksLikeIdl(fileName: string, bytes: Uint8Array, encoding?: Encoding): boolean {
  if (/\.idl$/i.test(fileName)) return true;
  const [first, second] = tokenize(readText(bytes, { encoding }).text.split('\n'), () => {});
  return first?.text.toUpperCase() === 'LIBRARY' && second?.kind === 'string';
}

/** Warns if the guessed code page matters. Names such as #ID and @HOME read differently in other code pages. */
function checkCodePage(lines: string[], encoding: Encoding, others: Encoding[], report: Report): void {
  const western = encoding === 'iso-8859-1' || encoding === 'windows-1252';
  if (!western && others.length === 0) return;
  for (const token of tokenize(lines, () => {})) {
    if (western ? !/\P{ASCII}/u.test(token.text) : !firstAmbiguous(token.text, encoding, others)) continue;
    const message = `The file was read as ${encoding}; in another code page this would read differently. Choose the file's encoding.`;
    report(token, 'ambiguous-encoding', message, 'warning');
    return;
  }
}

/**
 * Parses an IDL file. Faults are listed as problems; it throws a ConfigError only if the file is too large or not text.
 */
export function readIdl(bytes: Uint8Array, options: { encoding?: Encoding } = {}): IdlFile {
  const { encoding, otherEncodings, layout } = readText(bytes, { encoding: options.encoding });
  const lines = layout.lines.map(({ text }) => text);
  const problems: IdlProblem[] = [];
  const counts = { error: 0, warning: 0, info: 0 };
  const report: Report = ({ line, column }, code, message, severity = 'error') => {
    const last = problems.at(-1);
    if (code === 'syntax' && last?.code === code && last.line === line && last.column === column) return;
    const count = ++counts[severity];
    if (count <= idlLimits.problems) problems.push({ line, column, severity, code, message });
    else if (severity === 'error')
      throw new ConfigError('too-large', `Reading stopped after ${idlLimits.problems} errors.`, { line });
    else if (count === idlLimits.problems + 1) {
      problems.push({ line, column, severity, code: 'more-warnings', message: 'Further warnings are not listed.' });
    }
  };
  let libraries: IdlLibrary[] = [];
  try {
    libraries = parseLibraries(new Cursor(lines, report));
    if (!options.encoding) checkCodePage(lines, encoding, otherEncodings, report);
    checkNames(libraries, report);
    expandStructures(libraries, report);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    libraries = [];
    problems.push({ line: error.line ?? 1, column: 1, severity: 'error', code: error.code, message: error.message });
  }
  return { encoding, libraries, problems: problems.sort((a, b) => a.line - b.line || a.column - b.column) };
}
