import { posix } from 'node:path';
import type { RunningProgram } from '@exx/host';
import type { InstanceState } from '../instances/instance-state.ts';
import type { ProcessList } from './process-list.ts';

/** The processes that belong to one instance, according to one survey of its host. */
export interface OwnProcesses {
  /**
   * Programs of the instance's kind that read its config file, except those that another of them started. More than one
   * means that the instance runs twice.
   */
  programs: RunningProgram[];
  /** The ids of the instance's processes and their descendants, except other servers among those descendants. */
  family: Set<number>;
  /** True if the process group that the console created for the instance also holds another server. */
  groupIsShared: boolean;
  /** Programs that name the instance's config file, but are not proven to be the instance. */
  suspects: RunningProgram[];
  /** Programs of the instance's kind whose config file cannot be determined. */
  hidden: RunningProgram[];
  /** True if the instance runs in a container, so that the process ids it reports mean nothing on the host. */
  inContainer: boolean;
}

type InstanceFields = Pick<InstanceState, 'run' | 'kind' | 'address'> & {
  row: Pick<InstanceState['row'], 'configFile'>;
};

/**
 * An old agent takes any JVM in the folder of a file with this name for the file's server, so its guess is unreliable.
 */
const DEFAULT_FILE = 'entirex.server.properties';

/** Without a process list, only the run's own process is known. */
function withoutList({ run, row }: InstanceFields): OwnProcesses {
  const isUnreliableGuess = run?.proof === 'guess' && posix.basename(row.configFile ?? '') === DEFAULT_FILE;
  const family = new Set(run?.process && !isUnreliableGuess ? [run.process.pid] : []);
  return { programs: [], family, groupIsShared: false, suspects: [], hidden: [], inContainer: false };
}

/** The ids of the run's process and, if the console launched it, of the rest of its process group. */
function rootsOf({ run }: InstanceFields, list: ProcessList): number[] {
  if (!run?.process || run.proof === 'guess') return [];
  const { pid } = run.process;
  if (list.process(pid) && !list.has(run.process)) return [];
  if (run.proof === 'launched') return list.membersOf(pid).map((member) => member.pid);
  return list.has(run.process) ? [pid] : [];
}

export function ownProcessesOf(instance: InstanceFields, list: ProcessList | null): OwnProcesses {
  const { run, kind, address, row } = instance;
  const file = list?.realFile(row.configFile);
  if (!list || !file) return withoutList(instance);
  const isOfKind = ({ signatures }: RunningProgram) => signatures.includes(kind.id);
  const readers = list.readersOf(file);
  const proven = readers.filter((program) => isOfKind(program) && (program.address ?? address) === address);
  const programs = proven.filter((program) =>
    list
      .selfAndAncestors(program.pid)
      .every((pid) => pid === program.pid || !proven.some((other) => other.pid === pid)),
  );

  // A start script may run its server on a copy of the config file. So a program with some other file counts as another
  // server only if this instance is known to read its own file, or if that file is another instance's.
  const readsOwnFile = programs.length > 0 || Boolean(run?.programPids?.length);
  function isOtherServer(pid: number): boolean {
    const program = list?.program(pid);
    if (!program?.signatures.length || proven.includes(program) || pid === run?.process?.pid) return false;
    if (program.file === file) return programs.length > 0;
    return program.file !== null && (readsOwnFile || Boolean(list?.instanceFiles.has(program.file)));
  }
  const roots = rootsOf(instance, list);
  const isBelowOtherServer = (pid: number) =>
    list.selfAndAncestors(pid).some((each) => roots.includes(each) && isOtherServer(each));
  const ownRoots = roots.filter((pid) => !isBelowOtherServer(pid));
  const family = new Set([...ownRoots, ...programs.map(({ pid }) => pid)]);
  for (const pid of family) {
    for (const child of list.childrenOf(pid)) if (!isOtherServer(child.pid)) family.add(child.pid);
  }

  const wrappers = programs.flatMap(({ pid }) => list.selfAndAncestors(pid));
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
    .selfAndAncestors(pid)
    .map((each) => list.program(each))
    .find((program) => program?.signatures.length);
}
