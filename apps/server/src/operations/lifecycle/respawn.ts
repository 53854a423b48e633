import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import { waitUntil } from '../../estate/jobs/wait-until.ts';
import type { ProcessList } from '../../estate/ownership/process-list.ts';
import type { LifecycleServices } from './services.ts';

/** The longest that a stop waits to see whether a supervisor restarts the process. */
const LONGEST_WATCH_MS = 60_000;

/**
 * Detects a supervisor that the console does not know about. Call this before a stop, and the returned function after
 * it. That function resolves to true if something started the process again.
 */
export function watchForRespawn({ ownership, surveys, timeouts }: LifecycleServices, instance: InstanceState) {
  const { run, row } = instance;
  const before = surveys.of(row.installation);
  const { own } = ownership.of(instance);
  const leader = run?.proof === 'launched' ? run.process?.pid : undefined;
  const foreignProcesses = [...own.programs.map(({ pid }) => pid), run?.process?.pid ?? 0].flatMap((pid) => {
    const process = before?.process(pid);
    return process && !before?.selfAndAncestors(pid).some((ancestor) => before.process(ancestor)?.group === leader)
      ? [process]
      : [];
  });
  // Only a parent learns at once that its child has ended. Process 1 does not count, because it adopts every orphan.
  const parents = foreignProcesses.flatMap(({ parent }) => (parent > 1 && before?.process(parent)) || []);
  const isSupervised = run?.foreignStart?.supervisor !== undefined;
  const lastDelayMs = run?.respawned ? Date.parse(run.respawned.at) - Date.parse(run.respawned.stoppedAt) : 0;
  const expectedMs = lastDelayMs < LONGEST_WATCH_MS ? lastDelayMs * 1.5 : 0;

  return async ({ step, signal }: Progress): Promise<boolean> => {
    if (parents.length === 0 && !isSupervised && !expectedMs) return false;
    const startedAt = performance.now();
    let hasReported = false;
    // A shell's restart loop shows as a new child process, such as `sleep`, between two starts.
    const isParentSleeping = (list: ProcessList) =>
      parents.some(({ pid }) =>
        list
          .childrenOf(pid)
          .some(
            (child) =>
              !before?.has(child) && list.program(child.pid) === undefined && child.group === list.process(pid)?.group,
          ),
      );
    await waitUntil(
      async () => {
        await ownership.examine(instance, { readBroker: false });
        const list = surveys.of(row.installation);
        if (instance.run || !list) return true;
        const waitedMs = performance.now() - startedAt;
        const hasParent = isSupervised || parents.some((parent) => list.has(parent));
        const keepWaiting =
          waitedMs < Math.max(expectedMs, hasParent ? timeouts.respawnWatchMs : 0) ||
          (hasParent && isParentSleeping(list));
        if (keepWaiting && !hasReported) step('Watching whether something starts it again');
        hasReported = true;
        return !keepWaiting;
      },
      LONGEST_WATCH_MS,
      signal,
    );
    return instance.run !== null;
  };
}
