import { setTimeout as sleep } from 'node:timers/promises';
import type { ProcessSurvey, ProgramSignature, RunningProgram, SurveyQuery } from '../api/process-survey.ts';
import { type AllowedFolders, realpathAllowingMissing } from '../files/allowed-folders.ts';
import { connectionFinder, controlGroupOf, statusOf } from '../process-table/linux-details.ts';
import { toProcessRef } from '../process-table/process-identity.ts';
import type { ProcessTable } from '../process-table/process-table.ts';
import { VIEWER_PROGRAMS } from '../processes/find-processes.ts';
import { ancestorsOf, type CommandLine, commandLines, environmentVariable, optionValue } from './command-lines.ts';
import { configFileOf, fileSeenBy } from './config-file-of.ts';
import { type SurveyContext, supervisorOf } from './supervisors.ts';

type Recognised = Pick<RunningProgram, 'signatures' | 'file' | 'namesFile' | 'address'>;

const EXIT_POLL_MS = 20;
const EXIT_WAIT_MS = 500;
const ADDRESS = /^\w[^/=]{0,31}(\/[^/]{1,32}){2}$/;

const matchesSignature = ({ name, args }: CommandLine, signature: ProgramSignature) =>
  name === signature.name && (!signature.mainClass || args.includes(signature.mainClass));

/** Short options and variables identify no server, because any program has a `-a` and any child inherits a variable. */
const isDistinctive = (option: string) => option.length > 2 && !option.startsWith('$');

async function recognise(table: ProcessTable, line: CommandLine, query: SurveyQuery, files: string[]) {
  const matching = query.signatures.filter((signature) => matchesSignature(line, signature));
  const signatures = matching.map(({ id }) => id);
  const addressOptions = (matching.length ? matching : query.signatures).flatMap((each) => each.addressOptions ?? []);
  // The value must look like an address, because the JVM has a `-server` option of its own that takes no value.
  const address =
    addressOptions.map((option) => optionValue(line.args, [option]) ?? '').find((value) => ADDRESS.test(value)) ?? null;
  if (matching[0]) return { signatures, address, ...(await configFileOf(table, line, matching[0], files)) };

  const distinctive = query.signatures.flatMap(({ fileOptions }) => fileOptions.filter(isDistinctive));
  const path = VIEWER_PROGRAMS.test(line.name) ? undefined : optionValue(line.args, distinctive);
  const file = path ? await fileSeenBy(table, line, path, files) : null;
  if (file !== null && files.includes(file)) return { signatures, address, file, namesFile: true };
  return query.pids?.includes(line.pid) ? { signatures, address: null, file: null, namesFile: false } : null;
}

/** A process that is ending hides its config file, and would cast doubt on every stopped instance of its kind. */
async function hasEnded(table: ProcessTable, { pid, startedAt }: CommandLine): Promise<boolean> {
  for (let waited = 0; ; waited += EXIT_POLL_MS) {
    const entry = table.get(pid);
    if (entry?.startedAt !== startedAt || entry.zombie) return true;
    if (!entry.exiting || waited >= EXIT_WAIT_MS) return false;
    await sleep(EXIT_POLL_MS);
  }
}

/** Whether each of the processes, or one below it, has a connection. */
async function connectionsOf(lines: Map<number, CommandLine>, programs: CommandLine[]) {
  const isConnected = connectionFinder();
  const connected = new Map<CommandLine, boolean | null>(programs.map((line) => [line, false]));
  for (const line of lines.values()) {
    const open = [line, ...ancestorsOf(lines, line)].filter((each) => connected.has(each) && !connected.get(each));
    const answer = open.length > 0 && (await isConnected(line.pid));
    if (answer !== false) for (const each of open) connected.set(each, answer);
  }
  return connected;
}

export async function surveyProcesses(table: ProcessTable, folders: AllowedFolders, query: SurveyQuery) {
  const files = await Promise.all(
    query.files.map((path) => realpathAllowingMissing(folders.absolute(path)).catch(() => '')),
  );
  const lines = await commandLines(table);
  const found = new Map<CommandLine, Recognised>();
  for (const line of lines.values()) {
    const recognised = line.pid === process.pid ? null : await recognise(table, line, query, files);
    if (recognised?.file === null && (await hasEnded(table, line))) lines.delete(line.pid);
    else if (recognised) found.set(line, recognised);
  }

  const groups = new Map<number, Promise<string>>();
  const context: SurveyContext = {
    table,
    lines,
    programs: new Map([...found].flatMap(([line, { signatures, file }]) => (signatures[0] ? [[line, file]] : []))),
    controlGroupOf: (pid) => groups.get(pid) ?? (groups.set(pid, controlGroupOf(pid)).get(pid) as Promise<string>),
  };
  const connected = query.connections ? await connectionsOf(lines, [...found.keys()]) : undefined;
  const programs: RunningProgram[] = [];
  for (const [line, recognised] of found) {
    const { pid, name, innerPid } = line;
    programs.push({
      ...recognised,
      pid,
      name,
      userId: (await statusOf(pid)).userId,
      supervisor: await supervisorOf(context, line),
      innerHostName: (innerPid !== undefined && (await environmentVariable(table, pid, 'HOSTNAME'))) || null,
      connected: connected?.get(line) ?? null,
    });
  }

  const now = table.now();
  const processes = [...lines.values()].map((line) => {
    const { parent, group, startedAt, innerPid } = line;
    return { ...toProcessRef(table, line, ''), parent, group, ageMs: now - startedAt, innerPid };
  });
  return { userId: process.geteuid?.() ?? -1, files, processes, programs } satisfies ProcessSurvey;
}
