import type { LifecycleAction, Ownership } from '@exx/contract';

/** What the ticked groups amount to. A tick counts only while its group is still registered. */
export function serverChoice(
  action: LifecycleAction,
  ownership: Pick<Ownership, 'mustChoose' | 'workers'>,
  checkedKeys: string[],
) {
  const keys = ownership.workers?.groups.map(({ key }) => key) ?? [];
  // Once there are ticks they keep binding, or the last group left would be stopped though nobody ticked it.
  if (!ownership.mustChoose && checkedKeys.length === 0)
    return { servers: undefined, complete: true, leavesSomeRunning: false };
  const servers = keys.filter((key) => checkedKeys.includes(key));
  const leavesSomeRunning = servers.length < keys.length;
  return { servers, complete: servers.length > 0 && (action === 'stop' || !leavesSomeRunning), leavesSomeRunning };
}
