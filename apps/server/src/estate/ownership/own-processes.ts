import { posix } from 'node:path';
import type { RunningProgram } from '@exx/host';
import type { InstanceState } from '../instances/instance-state.ts';
import type { ProcessList } from './process-list.ts';

/** What one survey proves about one instance. */
export interface OwnProcesses {
  /** Programs of its kind that read its file, without those that another of them started. More than one is a duplicate. */
  programs: RunningProgram[];
  /** Its processes and their descendants, without other servers that hang below them. */
  family: Set<number>;
  /** The process group that the console made for it also holds another server. */
  groupIsShared: boolean;
  /** They name its file, but are not provably it. */
  suspects: RunningProgram[];
  /** Programs of its kind whose file cannot be told. */
  hidden: RunningProgram[];
  /** Its processes report ids that mean nothing on the host. */
  inContainer: boolean;
}

type Subject = Pick<InstanceState, 'run' | 'kind' | 'address'> & { row: Pick<InstanceState['row'], 'configFile'> };

/** An old agent takes any JVM in this file's folder for its server. */
const DEFAULT_FILE = 'entirex.server.properties';

/** Without a list, only the process itself is known. */
function withoutList({ run, row }: Subject): OwnProcesses {
  const isWild = run?.proof === 'guess' && posix.basename(row.configFile ?? '') === DEFAULT_FILE;
  const family = new Set(run?.process && !isWild ? [run.process.pid] : []);
  return { programs: [], family, groupIsShared: false, suspects: [], hidden: [], inContainer: false };
}

/** The run's process, and for a launched one the rest of the group that the console made. */
function rootsOf({ run }: Subject, list: ProcessList): number[] {
  if (!run?.process || run.proof === 'guess') return [];
  const { pid } = run.process;
  if (list.process(pid) && !list.has(run.process)) return [];
  if (run.proof === 'launched') return list.membersOf(pid).map((member) => member.pid);
  return list.has(run.process) ? [pid] : [];
}

export function ownProcessesOf(subject: Subject, list: ProcessList | null): OwnProcesses {
  const { run, kind, address, row } = subject;
  const file = list?.realFile(row.configFile);
  if (!list || !file) return withoutList(subject);
  const isOfKind = ({ signatures }: RunningProgram) => signatures.includes(kind.id);
  const readers = list.readersOf(file);
  const proven = readers.filter((program) => isOfKind(program) && (program.address ?? address) === address);
  const programs = proven.filter((program) =>
    list.lineage(program.pid).every((pid) => pid === program.pid || !proven.some((other) => other.pid === pid)),
  );

  // A script may run its server on a copy of the file. Only where it is known not to, any other file means another server.
  const readsOwnFile = programs.length > 0 || Boolean(run?.programPids?.length);
  function isOtherServer(pid: number): boolean {
    const program = list?.program(pid);
    if (!program?.signatures.length || proven.includes(program) || pid === run?.process?.pid) return false;
    if (program.file === file) return programs.length > 0;
    return program.file !== null && (readsOwnFile || Boolean(list?.instanceFiles.has(program.file)));
  }
  const roots = rootsOf(subject, list);
  const isBelowOtherServer = (pid: number) =>
    list.lineage(pid).some((each) => roots.includes(each) && isOtherServer(each));
  const ownRoots = roots.filter((pid) => !isBelowOtherServer(pid));
  const family = new Set([...ownRoots, ...programs.map(({ pid }) => pid)]);
  for (const pid of family) {
    for (const child of list.childrenOf(pid)) if (!isOtherServer(child.pid)) family.add(child.pid);
  }

  const wrappers = programs.flatMap(({ pid }) => list.lineage(pid));
  const suspects = readers.filter(
    (program) =>
      (program.namesFile || isOfKind(program)) && !family.has(program.pid) && !wrappers.includes(program.pid),
  );
  const main = programs[0]?.pid ?? run?.process?.pid;
  return {
    programs,
    family,
    groupIsShared: ownRoots.length < roots.length,
    suspects,
    hidden: list.readersOf(null).filter(isOfKind),
    inContainer: list.process(main ?? 0)?.innerPid !== undefined,
  };
}

/** The recognised program that a process is, or that started it. */
export function enclosingProgramOf(list: ProcessList, pid: number): RunningProgram | undefined {
  return list
    .lineage(pid)
    .map((each) => list.program(each))
    .find((program) => program?.signatures.length);
}
