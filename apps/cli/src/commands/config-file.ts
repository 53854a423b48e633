import { realpath } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import {
  ConfigError,
  type ConfigFormat,
  configFormats,
  detectFormat,
  detectKind,
  type KindId,
  kindIds,
  kinds,
  looksLikeIdl,
  maxConfigBytes,
  type Problem,
  readConfig,
} from '@exx/config';
import { createLocalHost, HostError } from '@exx/host';
import { type Encoding, encodingNamed, encodings } from '@exx/text';
import { type Command, InvalidArgumentError, Option } from 'commander';

export interface FileOptions {
  format?: ConfigFormat;
  encoding?: Encoding;
  kind?: KindId;
}

function parseEncoding(name: string): Encoding {
  const encoding = encodingNamed(name);
  if (encoding) return encoding;
  throw new InvalidArgumentError(`Use one of ${encodings.join(', ')}.`);
}

export function withFileOptions(command: Command): Command {
  const kindsWithFile = kindIds.filter((id) => kinds[id].format);
  return command
    .addOption(new Option('--format <format>', 'the format, if it is not detected').choices(configFormats))
    .addOption(new Option('--encoding <name>', `one of ${encodings.join(', ')}`).argParser(parseEncoding))
    .addOption(new Option('--kind <kind>', 'the kind of server, if it is not detected').choices(kindsWithFile));
}

export async function readNamedFile(file: string) {
  // The user named this file, so a link is followed wherever it leads.
  const real = await realpath(file).catch((error: NodeJS.ErrnoException) => {
    throw new HostError('failed', error.code === 'ENOENT' ? 'There is no such file.' : error.message);
  });
  const host = createLocalHost({ root: dirname(real) });
  const bytes = await host.readFile(basename(real), maxConfigBytes).catch((error: unknown) => {
    const tooLarge = error instanceof HostError && error.code === 'too-large';
    throw tooLarge ? new ConfigError('too-large', 'The file is too large: the limit is 5 MB.') : error;
  });
  return { host, name: basename(real), bytes };
}

export function parseConfigFile(file: string, bytes: Uint8Array, { format, encoding, kind }: FileOptions) {
  const chosen = format ?? (kind && kinds[kind].format) ?? detectFormat(file, bytes, encoding);
  const document = readConfig(bytes, { format: chosen, encoding });
  return { document, kind: kind ?? detectKind(file, document) };
}

export async function openConfigFile(file: string, options: FileOptions) {
  const read = await readNamedFile(file);
  if (isIdl(file, read.bytes, options)) throw new ConfigError('unsafe-edit', 'An IDL file has no settings to edit.');
  return { ...read, ...parseConfigFile(file, read.bytes, options) };
}

export const isIdl = (file: string, bytes: Uint8Array, { format, kind, encoding }: FileOptions): boolean =>
  !format && !kind && looksLikeIdl(file, bytes, encoding);

/** Turns a config or host error into a problem to print, and rethrows any other error. */
export function errorToProblem(error: unknown): Problem {
  if (!(error instanceof ConfigError || error instanceof HostError)) throw error;
  return {
    line: (error instanceof ConfigError && error.line) || 1,
    severity: 'error',
    code: error.code,
    message: error.message,
  };
}

export const problemLine = (
  file: string,
  { line, column, severity, message, remedy, code }: Problem & { column?: number },
): string =>
  `${file}:${line}${column ? `:${column}` : ''}: ${severity}: ${message}${remedy ? ` ${remedy}` : ''} [${code}]`;

/** Replaces control characters, because the line may quote a file that holds terminal escape sequences. */
export function printLine(command: Command, stream: 'writeOut' | 'writeErr', line: string): void {
  command.configureOutput()[stream]?.(`${line.replace(/\p{Cc}/gu, '?')}\n`);
}
