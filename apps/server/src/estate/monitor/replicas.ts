import { isDeepStrictEqual } from 'node:util';
import type { InstanceState } from '../instances/instance-state.ts';

/** A service at a broker. `broker` is empty if the broker is not known. */
export type ServiceLocation = { broker: string; address: string | null };

/** Which instances serve each service of each broker. */
export class Replicas {
  readonly #locations = new Map<InstanceState, ServiceLocation>();
  readonly #brokers = new Map<string, Map<ServiceLocation['address'], InstanceState[]>>();

  at({ broker, address }: ServiceLocation): InstanceState[] {
    return this.#brokers.get(broker)?.get(address) ?? [];
  }

  servicesOf(broker: string): Iterable<InstanceState[]> {
    return this.#brokers.get(broker)?.values() ?? [];
  }

  /** Moves the instance, or removes it if `location` is undefined. Returns its previous location. */
  move(instance: InstanceState, location: ServiceLocation | undefined): ServiceLocation | undefined {
    const former = this.#locations.get(instance);
    if (isDeepStrictEqual(former, location)) return former;
    this.#locations.delete(instance);
    if (former)
      this.#set(
        former,
        this.at(former).filter((other) => other !== instance),
      );
    if (location) {
      this.#set(location, [...this.at(location), instance]);
      this.#locations.set(instance, location);
    }
    return former;
  }

  #set({ broker, address }: ServiceLocation, instances: InstanceState[]): void {
    const services = this.#brokers.get(broker) ?? new Map<ServiceLocation['address'], InstanceState[]>();
    this.#brokers.set(broker, services);
    if (instances.length > 0) services.set(address, instances);
    else services.delete(address);
  }
}
