import pLimit, { type LimitFunction } from 'p-limit';
import type { Services } from '../../app/services.ts';

const queuesOf = new WeakMap<Services, Map<string, LimitFunction>>();

/** One write at a time in an installation, because its checks look at the other instances there. */
export function inTurn<Result>(
  services: Services,
  installation: string,
  write: () => Promise<Result>,
): Promise<Result> {
  const { name } = services.installations.get(installation);
  const queues = queuesOf.get(services) ?? new Map<string, LimitFunction>();
  const queue = queues.get(name) ?? pLimit(1);
  queuesOf.set(services, queues.set(name, queue));
  return queue(write);
}
