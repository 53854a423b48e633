import { basename, isAbsolute } from 'node:path';
import type { ProcessRef } from '../api/host.ts';
import { joinUnresolved, realpathAllowingMissing } from '../files/allowed-folders.ts';
import { readLaunchMark, toProcessRef } from '../process-table/process-identity.ts';
import type { ProcessEntry, ProcessTable } from '../process-table/process-table.ts';

/** What a Java RPC server of any kind reads when it is given no file. */
const DEFAULT_FILE = 'entirex.server.properties';

/** Viewers, editors and search tools are never servers, although their arguments may look like a server's. */
export const VIEWER_PROGRAMS = /^([efpz]?grep|rg|find|sed|[gm]?awk|watch|tail|less|more|vim?|view|nano|emacs)$/;

function configArgument([program = '', ...args]: string[]): string | undefined {
  const name = basename(program);
  if (VIEWER_PROGRAMS.test(name)) return undefined;
  const option = args.indexOf(name === 'etbnuc' ? '-a' : '-propertyfile');
  if (option >= 0) return args[option + 1];
  const assignment = args.findLast((arg) => /^(-Dentirex\.server\.properties|CFG|cfg|ETB_ATTR)=/.test(arg));
  if (assignment) return assignment.slice(assignment.indexOf('=') + 1);
  return name === 'java' ? DEFAULT_FILE : undefined;
}

async function configOf(table: ProcessTable, pid: number): Promise<string | null> {
  const file = configArgument(await table.args(pid));
  if (!file) return null;
  const base = isAbsolute(file) ? '/' : await table.cwd(pid);
  return base ? realpathAllowingMissing(joinUnresolved(base, file)).catch(() => null) : null;
}

export async function findProcesses(table: ProcessTable, realFile: string): Promise<ProcessRef[]> {
  const entries = new Map(table.all().map((entry) => [entry.pid, entry]));
  const matches = new Set<ProcessEntry>();
  for (const entry of entries.values()) {
    if (entry.zombie || entry.pid === process.pid) continue;
    if ((await configOf(table, entry.pid)) === realFile) matches.add(entry);
  }

  function isOutermost(entry: ProcessEntry): boolean {
    // The table is not read in one instant, so parents could form a loop.
    const ancestors = new Set<ProcessEntry>();
    for (let up = entries.get(entry.parent); up && !ancestors.has(up); up = entries.get(up.parent)) ancestors.add(up);
    return ![...ancestors].some((ancestor) => matches.has(ancestor));
  }

  const outermost = [...matches].filter(isOutermost);
  return Promise.all(
    outermost.map(async (entry) => toProcessRef(table, entry, await readLaunchMark(table, entry.pid))),
  );
}
