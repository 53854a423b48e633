import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { SANDBOX_PROCESS } from '@exx/sandbox';

/**
 * A process as read from /proc. None of the console's code is used, so that test and console cannot share a mistake.
 */
export interface SiteProcess {
  pid: number;
  folder: string;
  /** True for a sandbox RPC server, however it was started. Each runs in the folder of its own config file. */
  isServer: boolean;
  /** The connections to the broker. A sandbox server has one per thread, and closes it when the thread is shut down. */
  connections: string[];
}

const ESTABLISHED = '01';

/** A process may end at any point while it is read. */
function unlessGone<Result>(read: () => Result[]): Result[] {
  try {
    return read();
  } catch (error) {
    if (['ENOENT', 'ESRCH', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '')) return [];
    throw error;
  }
}

const socketsOf = (pid: string) =>
  readdirSync(`/proc/${pid}/fd`).flatMap((fd) => unlessGone(() => [readlinkSync(`/proc/${pid}/fd/${fd}`)]));

function socketsTo(port: number): Set<string> {
  const rows = readFileSync('/proc/net/tcp', 'utf8').split('\n');
  const open = rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , remote = '', state]) => state === ESTABLISHED && Number.parseInt(remote.slice(9), 16) === port);
  return new Set(open.map((fields) => `socket:[${fields[9]}]`));
}

/** The living processes that work below `root`. Without `brokerPort` their connections are not looked up. */
export function siteProcesses(root: string, brokerPort?: number): SiteProcess[] {
  const toBroker = brokerPort === undefined ? null : socketsTo(brokerPort);
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) =>
      unlessGone(() => {
        const folder = readlinkSync(`/proc/${pid}/cwd`);
        if (!folder.startsWith(`${root}/`)) return [];
        const [, script, command] = readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0');
        const isServer = script === SANDBOX_PROCESS && command !== 'trace';
        const connections = isServer && toBroker ? socketsOf(pid).filter((socket) => toBroker.has(socket)) : [];
        return [{ pid: Number(pid), folder, isServer, connections }];
      }),
    );
}
