import { isSameProcess, type LiveProcess, type ProcessRef, type ProcessSurvey, type RunningProgram } from '@exx/host';

function groupBy<Key, Item>(items: Item[], getKey: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(getKey(item));
    if (group) group.push(item);
    else groups.set(getKey(item), [item]);
  }
  return groups;
}

/** The processes found by one survey of a host, indexed for lookups. */
export class ProcessList {
  readonly at = Date.now();
  /** The user who runs start scripts on this host. */
  readonly userId: number;
  readonly programs: RunningProgram[];
  /** The real paths of the instances' config files. */
  readonly instanceFiles: Set<string>;
  readonly #realFiles: Map<string, string>;
  readonly #processes: Map<number, LiveProcess>;
  readonly #programs: Map<number, RunningProgram>;
  readonly #children: Map<number, LiveProcess[]>;
  readonly #groups: Map<number, LiveProcess[]>;
  readonly #readers: Map<string | null, RunningProgram[]>;
  readonly #inContainers: Map<number | undefined, LiveProcess[]>;

  constructor({ userId, files, processes, programs }: ProcessSurvey, askedFiles: string[]) {
    this.userId = userId;
    this.programs = programs;
    this.instanceFiles = new Set(files);
    this.#realFiles = new Map(askedFiles.map((path, index) => [path, files[index] ?? '']));
    this.#processes = new Map(processes.map((process) => [process.pid, process]));
    this.#programs = new Map(programs.map((program) => [program.pid, program]));
    this.#children = groupBy(processes, ({ parent }) => parent);
    this.#groups = groupBy(processes, ({ group }) => group);
    this.#readers = groupBy(programs, ({ file }) => file);
    this.#inContainers = groupBy(processes, ({ innerPid }) => innerPid);
  }

  /** The real path of a config file. Undefined if the survey did not ask about that file. */
  realFile(configFile: string | null): string | undefined {
    return this.#realFiles.get(configFile ?? '');
  }

  process(pid: number): LiveProcess | undefined {
    return this.#processes.get(pid);
  }

  has(ref: ProcessRef): boolean {
    const process = this.process(ref.pid);
    return process !== undefined && isSameProcess(process, ref);
  }

  program(pid: number): RunningProgram | undefined {
    return this.#programs.get(pid);
  }

  /** The programs that read this file. For null, the programs whose config file cannot be determined. */
  readersOf(realFile: string | null): RunningProgram[] {
    return this.#readers.get(realFile) ?? [];
  }

  childrenOf(pid: number): LiveProcess[] {
    return this.#children.get(pid) ?? [];
  }

  membersOf(group: number): LiveProcess[] {
    return this.#groups.get(group) ?? [];
  }

  /** The id of the process itself, followed by those of its ancestors. */
  selfAndAncestors(pid: number): number[] {
    // The process table is not read atomically, so the parent links could form a loop.
    const pids = new Set<number>();
    for (let current = this.process(pid); current && !pids.has(current.pid); current = this.process(current.parent))
      pids.add(current.pid);
    return [...pids];
  }

  /** The processes that go by this id inside a container. */
  withInnerPid(pid: number): LiveProcess[] {
    return this.#inContainers.get(pid) ?? [];
  }

  /** Whether a PROCESS-ID from this host can only mean the living process that has this id. */
  isUnambiguous(pid: number): boolean {
    return pid > 1 && this.#processes.has(pid) && this.withInnerPid(pid).length === 0;
  }
}
