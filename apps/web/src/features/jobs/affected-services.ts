import type { Instance } from '@exx/contract';
import { instanceKey } from '../../api/instance-changes.ts';

export interface AffectedService {
  broker: string | null;
  address: string;
  /** Online instances that go on serving it. */
  remaining: number;
  /** Null when not known now. */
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
    // Shared figures may be the target's own workers, so such an instance proves no other server.
    if (other.status !== 'ONLINE' || other.staleSince || (other.shared && !other.managed)) continue;
    const service = services.get(servedServiceKey(other));
    if (service && other.broker && !leaving.has(instanceKey(other))) service.remaining += 1;
  }
  return [...services.values()];
}
