import type { Host, ProcessRef } from '@exx/host';
import type { Progress } from '../../estate/jobs/jobs.ts';
import { waitUntil } from '../../estate/jobs/wait-until.ts';
import type { StopTargets } from '../../estate/ownership/ownership.ts';

const KILL_TIMEOUT_MS = 5000;

export async function filterAlive(host: Host, processes: ProcessRef[]): Promise<ProcessRef[]> {
  const states = await Promise.all(processes.map((process) => host.processState(process)));
  return processes.filter((_, index) => states[index]?.alive);
}

export const haveEnded = (host: Host, processes: ProcessRef[], withinMs: number, signal: AbortSignal) =>
  waitUntil(async () => (await filterAlive(host, processes)).length === 0, withinMs, signal);

/** Sends SIGTERM, and SIGKILL to whatever outlasts it. */
export async function endProcesses(host: Host, targets: StopTargets, terminateMs: number, { step, signal }: Progress) {
  const { processes, unproven } = targets;
  if (unproven) {
    // An unproven process gets no signal. It may still end by itself, if its servers were shut down through the broker.
    if (processes.length > 0 && (await haveEnded(host, processes, terminateMs, signal))) return;
    throw new Error(unproven);
  }
  for (const [name, timeoutMs] of [
    ['SIGTERM', terminateMs],
    ['SIGKILL', KILL_TIMEOUT_MS],
  ] as const) {
    for (const process of processes)
      if (await host.signal(process, name)) step(`Sent ${name} to process ${process.pid}`);
    if (await haveEnded(host, processes, timeoutMs, signal)) return;
  }
  const pids = (await filterAlive(host, processes)).map(({ pid }) => pid);
  throw new Error(`Process ${pids.join(', ')} did not end, even after SIGKILL.`);
}
