import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { Refusal } from '../../platform/errors/refusal.ts';

/** Throws if any of the instances has PSTORE=COLD in its file as last read. */
export function refuseColdStart(instances: InstanceState[]): void {
  const names = instances.filter(({ config }) => config?.broker?.coldStart).map(({ row }) => row.name);
  if (names.length === 0) return;
  const detail = `With PSTORE=COLD, starting ${names.join(', ')} erases the persistent store, with every unit of work in it. Set PSTORE=HOT to keep it, or confirm the cold start (confirmColdStart).`;
  throw new Refusal(409, 'confirm-cold-start', detail);
}
