import type { ProcessSurvey, ProgramSignature, RunningProgram, SurveyQuery } from '../api/process-survey.ts';
import { type Folders, realLocation } from '../files/allowed-folders.ts';
import { connectionFinder, controlGroupOf, statusOf } from '../process-table/linux-details.ts';
import { refOf } from '../process-table/process-identity.ts';
import type { ProcessTable } from '../process-table/process-table.ts';
import { VIEWERS } from '../processes/find-processes.ts';
import { ancestorsOf, type CommandLine, commandLines, optionValue, variableOf } from './command-lines.ts';
import { configFileOf, fileSeenBy } from './config-file-of.ts';
import { type Surroundings, supervisorOf } from './supervisors.ts';

type Recognised = Pick<RunningProgram, 'signatures' | 'file' | 'namesFile' | 'address'>;

const ADDRESS = /^\w[^/=]{0,31}(\/[^/]{1,32}){2}$/;

const fits = ({ name, args }: CommandLine, signature: ProgramSignature) =>
  name === signature.name && (!signature.mainClass || args.includes(signature.mainClass));

/** Short options and variables identify no server, because any program has a `-a` and any child inherits a variable. */
const isTelling = (option: string) => option.length > 2 && !option.startsWith('$');

async function recognise(table: ProcessTable, line: CommandLine, query: SurveyQuery, files: string[]) {
  const fitting = query.signatures.filter((signature) => fits(line, signature));
  const signatures = fitting.map(({ id }) => id);
  const addressOptions = (fitting.length ? fitting : query.signatures).flatMap((each) => each.addressOptions ?? []);
  // The value must look like an address, because the JVM has a `-server` option of its own that takes no value.
  const address =
    addressOptions.map((option) => optionValue(line.args, [option]) ?? '').find((value) => ADDRESS.test(value)) ?? null;
  if (fitting[0]) return { signatures, address, ...(await configFileOf(table, line, fitting[0], files)) };

  const telling = query.signatures.flatMap(({ fileOptions }) => fileOptions.filter(isTelling));
  const path = VIEWERS.test(line.name) ? undefined : optionValue(line.args, telling);
  const file = path ? await fileSeenBy(table, line, path, files) : null;
  if (file !== null && files.includes(file)) return { signatures, address, file, namesFile: true };
  return query.pids?.includes(line.pid) ? { signatures, address: null, file: null, namesFile: false } : null;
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

export async function surveyProcesses(table: ProcessTable, folders: Folders, query: SurveyQuery) {
  const files = await Promise.all(query.files.map((path) => realLocation(folders.absolute(path)).catch(() => '')));
  const lines = await commandLines(table);
  const found = new Map<CommandLine, Recognised>();
  for (const line of lines.values()) {
    const recognised = line.pid === process.pid ? null : await recognise(table, line, query, files);
    if (recognised) found.set(line, recognised);
  }

  const groups = new Map<number, Promise<string>>();
  const around: Surroundings = {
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
      supervisor: await supervisorOf(around, line),
      innerHostName: (innerPid !== undefined && (await variableOf(table, pid, 'HOSTNAME'))) || null,
      connected: connected?.get(line) ?? null,
    });
  }

  const now = table.now();
  const processes = [...lines.values()].map((line) => {
    const { parent, group, startedAt, innerPid } = line;
    return { ...refOf(table, line, ''), parent, group, ageMs: now - startedAt, innerPid };
  });
  return { userId: process.geteuid?.() ?? -1, files, processes, programs } satisfies ProcessSurvey;
}
