import type { Failure } from '@exx/contract';
import type { Host } from '@exx/host';
import type { Entry } from '../../estate/instances/entry.ts';
import { currentLogsOf } from '../../estate/instances/instance-paths.ts';
import type { LogGuard } from '../logs/log-guard.ts';
import type { Exit } from '../../estate/ownership/tracking.ts';
import type { Estate } from '../../app/services.ts';

const LINES_PER_FILE = 15;
const TAIL_BYTES = 8192;

type LogMark = { size: number; fileId: string };
/** Where an instance's logs ended before a start; what came earlier says nothing about that start. */
export type LogMarks = Map<string, LogMark | null>;

/** Keeps an earlier run's errors out of the account of a crash. `run` is the run's key. */
export const marksAtLaunch = new WeakMap<Entry, { run: string; marks: LogMarks }>();

const logsOf = async (host: Host, entry: Entry) => (await currentLogsOf(host, entry)).map(({ path }) => path);

const markOf = (host: Host, path: string): Promise<LogMark | null> => host.readBytes(path, 0, 0).catch(() => null);

export async function markLogs(host: Host, entry: Entry): Promise<LogMarks> {
  const marks: LogMarks = new Map();
  for (const path of await logsOf(host, entry)) marks.set(path, await markOf(host, path));
  return marks;
}

async function tailOf(guard: LogGuard, host: Host, path: string, before: LogMark | null | undefined) {
  const { size = 0, fileId } = (await markOf(host, path)) ?? {};
  // A broker begins a new log at every start.
  const mark = before && before.fileId === fileId ? before.size : 0;
  const recent = mark <= size && size - mark <= TAIL_BYTES;
  const { lines, partial } = await guard.read({ host, path }, { maxBytes: TAIL_BYTES, ...(recent && { after: mark }) });
  return [...lines, ...(partial ? [partial] : [])].slice(-LINES_PER_FILE);
}

function describeExit({ exitCode, signal }: Exit): string {
  if (signal) return `was ended by ${signal}`;
  return exitCode === null ? 'ended' : `ended with exit code ${exitCode}`;
}

export async function lastLinesOf(
  { installations, logGuard }: Estate,
  entry: Entry,
  marks?: LogMarks,
): Promise<string[]> {
  const host = installations.host(entry.row.installation);
  const tails = (await logsOf(host, entry)).map((path) =>
    tailOf(logGuard, host, path, marks?.get(path)).catch(() => []),
  );
  return (await Promise.all(tails)).flat();
}

export async function failureOf(
  estate: Estate,
  entry: Entry,
  exit: Exit,
  when: string,
  marks?: LogMarks,
): Promise<Failure> {
  return {
    message: `The process ${describeExit(exit)} ${when}.`,
    exitCode: exit.exitCode,
    signal: exit.signal,
    lastLines: await lastLinesOf(estate, entry, marks),
    at: new Date().toISOString(),
  };
}
