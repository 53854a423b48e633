// The library for this, shlex, loses a backslash from an argument that also has a quote.

const PART = /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs;
const WORD = new RegExp(`(?:[^\\s'"\\\\]|${PART.source})+`, 'gs');
const PLAIN = /^[\w@%+=:,./-]+$/;
const SHELL_OPERATOR = /^(?:[|&;]|\d?[<>])/;

const quote = (argument: string) => (PLAIN.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`);

const unquote = (word: string) =>
  word.replace(
    PART,
    (_, escaped?: string, single?: string, double = '') => escaped ?? single ?? double.replace(/\\(["\\$`])/g, '$1'),
  );

/** Joins arguments into one line that `splitCommand` turns back into the same arguments. */
export const joinCommand = (command: string[] | null) => (command ?? []).map(quote).join(' ');

/** Reads quotes and backslashes as a shell does, and expands nothing. Throws an error that says what to mend. */
export function splitCommand(line: string): string[] {
  if (line.replace(WORD, '').trim()) throw new Error('A quote is not closed, or the line ends in a backslash.');
  const words: string[] = line.match(WORD) ?? [];
  // Passed on as an argument, an operator would do something other than what its writer expects.
  const operator = words.find((word) => SHELL_OPERATOR.test(word));
  if (operator) {
    throw new Error(`No shell reads this. Put the line in a script, or quote ${operator} to pass it as an argument.`);
  }
  return words.map(unquote);
}
