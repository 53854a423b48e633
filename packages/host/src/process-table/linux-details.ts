import { readdir, readFile, readlink } from 'node:fs/promises';

// Only Linux provides these details. They are empty on other systems, and for a process that has ended or is hidden.

const text = (path: string) => readFile(path, 'latin1').catch(() => '');

export async function statusOf(pid: number): Promise<{ userId: number | null; innerPid: number | undefined }> {
  const status = await text(`/proc/${pid}/status`);
  const effectiveUser = /^Uid:\s+\d+\s+(\d+)/m.exec(status)?.[1];
  const innermost = /^NSpid:\s+\d+.*\s(\d+)$/m.exec(status)?.[1];
  return { userId: effectiveUser ? Number(effectiveUser) : null, innerPid: innermost ? Number(innermost) : undefined };
}

/** Returns the control group in which systemd or a container engine keeps the process. */
export async function controlGroupOf(pid: number): Promise<string> {
  const groups = await text(`/proc/${pid}/cgroup`);
  const paths = [/^\d+:name=systemd:(.*)$/m, /^0::(.*)$/m].map((line) => line.exec(groups)?.[1] ?? '/');
  return paths.find((path) => path !== '/') ?? '';
}

/** Tells whether the process has another mount namespace than ours. Resolves to null if that is hidden. */
export async function hasOtherMounts(pid: number): Promise<boolean | null> {
  const [its, ours] = await Promise.all([pid, 'self'].map((id) => readlink(`/proc/${id}/ns/mnt`).catch(() => null)));
  return its ? its !== ours : null;
}

const ESTABLISHED = '01';

async function establishedSockets(pid: number): Promise<Set<string>> {
  const tables = await Promise.all(['tcp', 'tcp6'].map((name) => text(`/proc/${pid}/net/${name}`)));
  const rows = tables.flatMap((table) => table.split('\n')).map((line) => line.trim().split(/\s+/));
  return new Set(rows.filter((row) => row[3] === ESTABLISHED).map((row) => `socket:[${row[9]}]`));
}

/** Returns the function that tells whether a process has an established TCP connection; null if that is hidden. */
export function connectionFinder(): (pid: number) => Promise<boolean | null> {
  const byNetwork = new Map<string, Set<string>>();
  return async (pid) => {
    const network = await readlink(`/proc/${pid}/ns/net`).catch(() => null);
    const descriptors = await readdir(`/proc/${pid}/fd`).catch(() => null);
    if (!network || !descriptors) return null;
    const established = byNetwork.get(network) ?? (await establishedSockets(pid));
    // An empty table is not cached, because a process that is just ending shows one whatever its network holds.
    if (established.size > 0) byNetwork.set(network, established);
    for (const descriptor of descriptors.reverse()) {
      if (established.has(await readlink(`/proc/${pid}/fd/${descriptor}`).catch(() => ''))) return true;
    }
    return false;
  };
}
