import type { ProcessRef } from '../api/host.ts';
import { idInUse, type ProcessEntry, type ProcessTable } from './process-table.ts';

/** This variable gets a random mark at each start, which everything that the script starts inherits. */
export const LAUNCH_VARIABLE = 'EXX_LAUNCH';

/** Process ids are not expected to be reused within this time. */
const SAME_LAUNCH_MS = 10_000;

export function toProcessRef(table: ProcessTable, entry: ProcessEntry, mark: string): ProcessRef {
  return { pid: entry.pid, startTime: `${table.clock}:${entry.startedAt}:${mark}` };
}

export async function readLaunchMark(table: ProcessTable, pid: number): Promise<string> {
  const prefix = `${LAUNCH_VARIABLE}=`;
  return (await table.environment(pid)).find((variable) => variable.startsWith(prefix))?.slice(prefix.length) ?? '';
}

/** Reads the table twice, because a process that forks and exits during one reading can be missed. */
function* readTableTwice(table: ProcessTable): Generator<ProcessEntry> {
  yield* table.all();
  yield* table.all();
}

/**
 * Tells what is still alive of `ref`: the group that it leads or led, the process alone, or nothing. Without a launch
 * mark the console did not start the group, which may then hold other servers.
 */
export async function aliveScope(table: ProcessTable, ref: ProcessRef): Promise<'group' | 'process' | null> {
  const { pid } = ref;
  const [clock, time, mark] = ref.startTime.split(':');
  const startedAt = Number(time);
  // To kill(2), 0 and -1 mean "my group" and "everything".
  if (!Number.isInteger(pid) || pid <= 1 || pid >= 2 ** 31 || clock !== table.clock) return null;
  const leader = table.get(pid);
  if (leader && leader.startedAt !== startedAt) return null;
  if (leader && !leader.zombie) return mark && leader.group === pid ? 'group' : 'process';
  if (!mark || !idInUse(-pid)) return null;

  // An id is not reused while its group has members. But the group may have ended, and a daemon may have taken
  // the id and left a leaderless group of its own; so a member has to show that it belongs to this start.
  for (const member of readTableTwice(table)) {
    if (member.group !== pid || member.zombie || member.startedAt < startedAt) continue;
    if (leader || member.startedAt - startedAt <= SAME_LAUNCH_MS) return 'group';
    if ((await readLaunchMark(table, member.pid)) === mark) return 'group';
  }
  return null;
}
