import { constants } from 'node:fs';
import { access, open, stat } from 'node:fs/promises';
import { delimiter, dirname, resolve } from 'node:path';
import { errno, nullIfMissing, withHostError } from '../api/errors.ts';
import { type Command, HostError } from '../api/host.ts';
import { type AllowedFolders, assertRegularFile } from '../files/allowed-folders.ts';
import { readAt } from '../files/files.ts';

const isExecutable = (path: string) =>
  access(path, constants.X_OK).then(
    () => true,
    () => false,
  );

const searchPath = () => (process.env.PATH ?? '/bin:/usr/bin').split(delimiter);

/** Explains faults in a script's first line, which the system reports as "no such file" or not at all. */
async function checkInterpreter(head: Buffer, cwd: string): Promise<void> {
  const [line = ''] = head.toString('utf8').split('\n');
  if (line.startsWith('\uFEFF#!') || /^(fffe2300|feff0023)/.test(head.toString('hex', 0, 4))) {
    throw new HostError('failed', 'it begins with a byte order mark; save it as UTF-8 without one');
  }
  if (!line.startsWith('#!')) return;
  if (line.endsWith('\r')) throw new HostError('failed', 'it has Windows line ends (CRLF); save it with LF line ends');
  const [interpreter = '', argument = ''] = line.slice(2).trim().split(/\s+/);
  const viaPath = interpreter.endsWith('/env') && /^\w[\w.-]*$/.test(argument);
  const searched = viaPath ? searchPath() : [''];
  const name = viaPath ? argument : interpreter;
  const found = await Promise.all(searched.map((folder) => isExecutable(resolve(cwd, folder, name))));
  if (!name || !found.includes(true)) {
    throw new HostError('failed', `the interpreter "${name}" named in its first line is missing or not executable`);
  }
}

async function resolveSiteProgram(folders: AllowedFolders, name: string): Promise<string> {
  if (name.includes('/')) return folders.absolute(name);
  for (const folder of searchPath().filter((each) => each.startsWith('/'))) {
    if (await isExecutable(resolve(folder, name))) return resolve(folder, name);
  }
  throw new HostError('not-found', 'it is not on the search path of the console or agent; give its full path');
}

async function openAnywhere(path: string) {
  assertRegularFile(await stat(path));
  return open(path, 'r');
}

/** Checks a command, and gives what `spawn` needs to run it in a process group of its own. */
export async function prepareCommand(folders: AllowedFolders, command: Command) {
  const cwd = await withHostError(`use the working folder ${command.cwd}`, async () => {
    const real = await folders.resolveReal(command.cwd);
    if (!(await stat(real)).isDirectory()) throw new HostError('failed', 'it is not a folder');
    return real;
  });
  // Node's own message would quote the argument, which may be a secret.
  if (command.args.some((arg) => arg.includes('\0')))
    throw new HostError('failed', 'an argument contains a NUL character');
  // Links are not resolved, because a linked script may look at $0.
  const program = command.ofSite
    ? await resolveSiteProgram(folders, command.program)
    : folders.absolute(command.program);
  const file = await (command.ofSite ? openAnywhere(program) : folders.open(program)).catch((error) => {
    // A binary can be executable without being readable.
    if (errno(error) !== 'EACCES') throw error;
  });
  const head = file && (await readAt(file, 0, 256).finally(() => file.close()));
  if (!(await isExecutable(command.ofSite ? program : await folders.resolveReal(program)))) {
    throw new HostError('denied', "it is not executable for the console's user (see chmod +x)");
  }
  if (head) await checkInterpreter(head, cwd);
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('EXXC_'));
  return { program, options: { cwd, env: { ...Object.fromEntries(inherited), PWD: cwd }, detached: true } };
}

export async function checkCommand(folders: AllowedFolders, command: Command): Promise<void> {
  await prepareCommand(folders, command);
  const { outputFile, ofSite } = command;
  if (!outputFile || ofSite) return;
  await withHostError(`write its output to ${outputFile}`, async () => {
    const real = await folders.resolveReal(outputFile);
    const existing = await stat(real).catch(nullIfMissing);
    if (existing) assertRegularFile(existing);
    await access(existing ? real : dirname(real), constants.W_OK);
  });
}
