import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import { waitUntil } from '../../estate/jobs/wait-until.ts';
import type { ProcessList } from '../../estate/ownership/process-list.ts';
import type { LifecycleServices } from './services.ts';

/** However a supervisor behaves, a stop does not wait longer for it. */
const LONGEST_WATCH_MS = 60_000;

/**
 * Call it before a stop. The function that it returns watches, after the stop, for a supervisor that the console does
 * not know to start the process again, and resolves to whether one did.
 */
export function watchForRespawn({ ownership, surveys, timeouts }: LifecycleServices, instance: InstanceState) {
  const { run, row } = instance;
  const before = surveys.of(row.installation);
  const { own } = ownership.of(instance);
  const leader = run?.proof === 'launched' ? run.process?.pid : undefined;
  const found = [...own.programs.map(({ pid }) => pid), run?.process?.pid ?? 0].flatMap((pid) => {
    const process = before?.process(pid);
    return process && !before?.lineage(pid).some((each) => before.process(each)?.group === leader) ? [process] : [];
  });
  // Only a parent hears of its child's end at once. Process 1 is the parent of every orphan.
  const parents = found.flatMap(({ parent }) => (parent > 1 && before?.process(parent)) || []);
  const isSupervised = run?.foreignStart?.supervisor !== undefined;
  const lastDelayMs = run?.cameBack ? Date.parse(run.cameBack.at) - Date.parse(run.cameBack.stoppedAt) : 0;
  const expectedMs = lastDelayMs < LONGEST_WATCH_MS ? lastDelayMs * 1.5 : 0;

  return async ({ step, signal }: Progress): Promise<boolean> => {
    if (parents.length === 0 && !isSupervised && !expectedMs) return false;
    const began = performance.now();
    let isTold = false;
    // A loop in a shell sleeps in a child that it did not have before.
    const isPausing = (list: ProcessList) =>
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
        const waitedMs = performance.now() - began;
        const hasParent = isSupervised || parents.some((parent) => list.has(parent));
        const goesOn =
          waitedMs < Math.max(expectedMs, hasParent ? timeouts.comebackMs : 0) || (hasParent && isPausing(list));
        if (goesOn && !isTold) step('Watching whether something starts it again');
        isTold = true;
        return !goesOn;
      },
      LONGEST_WATCH_MS,
      signal,
    );
    return instance.run !== null;
  };
}
