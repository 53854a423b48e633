import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { readFile, readlink } from 'node:fs/promises';
import { errno } from '../api/errors.ts';
import { HostError } from '../api/host.ts';

export interface ProcessEntry {
  pid: number;
  parent: number;
  group: number;
  zombie: boolean;
  /** The process has begun to end, so its arguments and working folder may already be gone. */
  exiting: boolean;
  inKernel: boolean;
  /** The kernel's name for the process, of at most 15 characters. It is empty if the system does not provide it. */
  kernelName: string;
  /** The start time in milliseconds, on the clock that `ProcessTable.clock` names. */
  startedAt: number;
}

/** `get` is synchronous so that no child is reaped between a spawn or signal and the lookup that belongs to it. */
export interface ProcessTable {
  clock: string;
  now(): number;
  get(pid: number): ProcessEntry | null;
  all(): ProcessEntry[];
  /** Arguments, environment and working folder are empty if the system does not provide them. */
  args(pid: number): Promise<string[]>;
  environment(pid: number): Promise<string[]>;
  cwd(pid: number): Promise<string>;
}

/** Tells whether a process id is in use, even by a zombie. A negative id asks about a process group. */
export function idInUse(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return errno(error) === 'EPERM';
  }
}

const MS_PER_TICK = 10;
const EXITING = 0x4;
const KERNEL_THREAD = 0x200000;

/** Only these errors mean that a process is gone. Others, such as too many open files, must not be taken for that. */
const isGoneOrHidden = (error: unknown) => ['ENOENT', 'ESRCH', 'EACCES', 'EPERM'].includes(errno(error));

function readStat(pid: number): ProcessEntry | null {
  let text: string;
  try {
    text = readFileSync(`/proc/${pid}/stat`, 'latin1');
  } catch (error) {
    if (isGoneOrHidden(error)) return null;
    throw error;
  }
  // The name before these fields may hold blanks and brackets. Field N of proc(5) is at index N - 3.
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  return {
    pid,
    parent: Number(fields[1]),
    group: Number(fields[2]),
    // A process shows Z as soon as its first thread ends, while the others may still hold its ports.
    zombie: (fields[0] === 'Z' || fields[0] === 'X') && Number(fields[17]) <= 1,
    exiting: (Number(fields[6]) & EXITING) !== 0,
    inKernel: (Number(fields[6]) & KERNEL_THREAD) !== 0,
    kernelName: text.slice(text.indexOf('(') + 1, text.lastIndexOf(')')),
    startedAt: Number(fields[19]) * MS_PER_TICK,
  };
}

function procTable(): ProcessTable {
  async function list(path: string): Promise<string[]> {
    const text = await readFile(path, 'utf8').catch((error) => (isGoneOrHidden(error) ? '' : Promise.reject(error)));
    return text.split('\0').filter(Boolean);
  }
  return {
    clock: readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').trim(),
    now: () => Number.parseFloat(readFileSync('/proc/uptime', 'latin1')) * 1000,
    get: readStat,
    all: () => readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) && readStat(Number(name))) || []),
    args: (pid) => list(`/proc/${pid}/cmdline`),
    environment: (pid) => list(`/proc/${pid}/environ`),
    cwd: (pid) => readlink(`/proc/${pid}/cwd`).catch(() => ''),
  };
}

/**
 * Reads the table on Unixes without Linux's /proc. `ps` gives no folder or environment, and joins arguments with
 * blanks.
 */
export function psTable(): ProcessTable {
  const commandLines = new Map<number, string[]>();
  function all(): ProcessEntry[] {
    const columns = ['pid', 'ppid', 'pgid', 'state', 'lstart', 'args'].flatMap((name) => ['-o', `${name}=`]);
    const env = { PATH: '/bin:/usr/bin', LC_ALL: 'C', TZ: 'UTC' };
    const text = execFileSync('ps', ['-A', '-ww', ...columns], { env, encoding: 'utf8', maxBuffer: 64 << 20 });
    commandLines.clear();
    return text
      .trim()
      .split('\n')
      .map((line) => {
        const [pid, parent, group, state, ...rest] = line.trim().split(/\s+/);
        commandLines.set(Number(pid), rest.slice(5));
        const startedAt = Date.parse(`${rest.slice(0, 5).join(' ')} UTC`);
        return {
          pid: Number(pid),
          parent: Number(parent),
          group: Number(group),
          zombie: state?.[0] === 'Z',
          exiting: false,
          inKernel: false,
          kernelName: '',
          startedAt,
        };
      });
  }
  return {
    clock: 'utc',
    now: Date.now,
    get: (pid) => all().find((entry) => entry.pid === pid) ?? null,
    all,
    args: async (pid) => commandLines.get(pid) ?? [],
    environment: async () => [],
    cwd: async () => '',
  };
}

let table: ProcessTable | undefined;

export function processTable(): ProcessTable {
  if (process.platform === 'win32') {
    throw new HostError('failed', 'the console does not control processes on Windows; add the instance as observed');
  }
  table ??= process.platform === 'linux' ? procTable() : psTable();
  return table;
}
