import type { Instance } from '@exx/contract';
import { instanceKey } from '../../api/instance-changes.ts';

export interface AffectedService {
  broker: string | null;
  address: string;
  /** The number of online instances that will still serve it. */
  remaining: number;
  /** The number of pending conversations, or null if it is unknown or stale. */
  pending: number | null;
}

const servedServiceKey = ({ broker, address }: Instance) => `${broker} ${address}`;

/** The services that the targets serve. */
export function affectedServices(targets: Instance[], estate: Instance[]): AffectedService[] {
  const services = new Map<string, AffectedService>();
  for (const target of targets) {
    const { broker, address, pending, staleSince } = target;
    if (address)
      services.set(servedServiceKey(target), { broker, address, remaining: 0, pending: staleSince ? null : pending });
  }
  const leaving = new Set(targets.map(instanceKey));
  for (const other of estate) {
    // An observed instance with shared figures may be counting the target's own workers, so it does not count as a
    // replica.
    if (other.status !== 'ONLINE' || other.staleSince || (other.shared && !other.managed)) continue;
    const service = services.get(servedServiceKey(other));
    if (service && other.broker && !leaving.has(instanceKey(other))) service.remaining += 1;
  }
  return [...services.values()];
}
