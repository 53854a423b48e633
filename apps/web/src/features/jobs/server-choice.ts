import type { LifecycleAction, OwnershipReport } from '@exx/contract';

/** Works out which server groups to stop from the checked boxes. Groups that are no longer registered are ignored. */
export function serverChoice(
  action: LifecycleAction,
  ownership: Pick<OwnershipReport, 'mustChoose' | 'workers'>,
  checkedKeys: string[],
) {
  const keys = ownership.workers?.groups.map(({ key }) => key) ?? [];
  // A selection still applies after a choice is no longer required. Otherwise the last remaining group would be stopped
  // although nobody checked it.
  if (!ownership.mustChoose && checkedKeys.length === 0)
    return { servers: undefined, complete: true, leavesSomeRunning: false };
  const servers = keys.filter((key) => checkedKeys.includes(key));
  const leavesSomeRunning = servers.length < keys.length;
  return { servers, complete: servers.length > 0 && (action === 'stop' || !leavesSomeRunning), leavesSomeRunning };
}
