import type { LifecycleAction, Ownership } from '@exx/contract';

/** What the ticked groups amount to. A tick counts only while its group is still registered. */
export function serverChoice(
  action: LifecycleAction,
  ownership: Pick<Ownership, 'mustChoose' | 'workers'>,
  ticked: string[],
) {
  const keys = ownership.workers?.groups.map(({ key }) => key) ?? [];
  // Once there are ticks they keep binding, or the last group left would be stopped though nobody ticked it.
  if (!ownership.mustChoose && ticked.length === 0) return { servers: undefined, complete: true, spares: false };
  const servers = keys.filter((key) => ticked.includes(key));
  const spares = servers.length < keys.length;
  return { servers, complete: servers.length > 0 && (action === 'stop' || !spares), spares };
}
