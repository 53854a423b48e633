import { posix } from 'node:path';
import type { Program } from '@exx/config';
import type { Host } from '@exx/host';

// Analyses start scripts without running them. This finds the usual mistakes, but cannot prove a script correct.

const MAX_SCRIPT_BYTES = 256 * 1024;
const MAX_VALUE_LENGTH = 4096;
/** A placeholder for the script's own folder, whose real path may hold spaces and would be split into words. */
const SCRIPT_FOLDER_MARKER = '\u00A4';

/** Returns null for a binary program, or a script that cannot be read. */
export async function readScript(host: Host, path: string): Promise<string | null> {
  const bytes = await host.readFile(path, MAX_SCRIPT_BYTES).catch(() => null);
  return bytes && !bytes.includes(0) ? Buffer.from(bytes).toString('utf8') : null;
}

export const withoutComments = (text: string) =>
  text.replace(/^[ \t]*(#|rem\b|::).*$/gim, '').replace(/[ \t]#[^"'\n]*$/gm, '');

export const dropsArguments = (text: string) => !/\$\{?[@*1]|\$argv|%[*1]/.test(withoutComments(text));

/** The name under which a site keeps its copy of a vendor's script, changed to pass its arguments on. */
export const instanceCopyOf = (script: string) => script.replace(/(\.\w+)?$/, '.exxc$1');

/** The vendor's `etbstart` takes a broker ID, but a site may have written one of that name that takes `ETB_ATTR=FILE`. */
export function takesBrokerId(script: string, text: string | null): 'yes' | 'perhaps' | 'no' {
  if (posix.basename(script) !== 'etbstart') return 'no';
  const code = withoutComments(text ?? '');
  if (/\$\{\w+##?(ETB_ATTR|\*)=|\b(export|env|eval)\s+"?\$\{?[1@*]|\^ETB_ATTR=/.test(code)) return 'no';
  return /\$\{?[@*]/.test(code) ? 'perhaps' : 'yes';
}

/** The script's lines without quotes, and with its variables filled in. `*` stands for what is not known. */
function expandedLines(text: string): string[] {
  const variables = new Map<string, string>();
  const lines = withoutComments(text)
    .replace(/\\\r?\n/g, ' ')
    .replace(/["']/g, '')
    .split(/\r?\n|;/);
  return lines.map((written) => {
    const line = written
      .slice(0, MAX_VALUE_LENGTH)
      .replace(/\$\(dirname (-- )?\$0\)|`dirname \$0`|\$\{0%\/\*\}/g, SCRIPT_FOLDER_MARKER)
      .replace(
        /\$\{(\w+)(?::?[-=]([^${}]*))?\}|\$(\w+)/g,
        (_, braced, fallback, bare) => variables.get(braced ?? bare) ?? (fallback || '*'),
      )
      .replace(/(?:\$\(|`)cd (\S+) *&& *pwd(?: -P)?[)`]/g, '$1')
      .replace(/\$\([^()]*\)|`[^`]*`|\$\{[^{}]*\}/g, '*')
      .slice(0, MAX_VALUE_LENGTH);
    const [, name, value] = /^\s*(?:export\s+)?(\w+)=(\S*)\s*$/.exec(line) ?? [];
    if (name && value !== undefined) variables.set(name, value);
    return line;
  });
}

/** The config files that the script gives its program, as absolute paths. An unknown beginning is `*`. */
export function filesNamedBy(text: string, program: Program, places: { script: string; workFolder: string }): string[] {
  let folder = places.workFolder;
  function resolve(word: string): string {
    const path = word.replace(SCRIPT_FOLDER_MARKER, () => posix.dirname(places.script));
    const whole = path.startsWith('/') || path.includes('*') ? path : `${folder}/${path}`;
    if (!whole.includes('*')) return posix.resolve(whole);
    return `*${posix.normalize(whole.slice(whole.lastIndexOf('*') + 1) || '.').replace(/^\.$/, '')}`;
  }

  const files: string[] = [];
  for (const line of expandedLines(text)) {
    const words = line.split(/[\s&|()<>]+/);
    const target = words[words.indexOf('cd') + 1];
    if (words.includes('cd') && target) folder = resolve(target);
    const runsProgram = words.some((word) => word === program.mainClass || posix.basename(word) === program.name);
    const given = words.flatMap((word, at) =>
      program.fileOptions.flatMap((option) => {
        if (option.endsWith('=')) return word.startsWith(option) ? word.slice(option.length) : [];
        // A short option such as `-a` means something else to other commands.
        return word === option && (runsProgram || option.length > 2) ? (words[at + 1] ?? []) : [];
      }),
    );
    files.push(...given.filter((word) => runsProgram || /\.\w+$|etbfile$/.test(word)).map(resolve));
    const mayHoldOptions = words.some((word, at) => word === '*' && !/^-(cp|classpath)$/.test(words[at - 1] ?? ''));
    const readsDefault = files.length === 0 && words.some((word) => word === program.mainClass) && !mayHoldOptions;
    if (readsDefault) files.push(...program.defaultFiles.map(resolve));
  }
  return [...new Set(files)];
}

/** Whether a name from `filesNamedBy` can mean this file. */
export const nameMatchesFile = (name: string, file: string) =>
  name.startsWith('*') ? file.endsWith(name.slice(1)) : name === file;
