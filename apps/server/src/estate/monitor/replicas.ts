import { isDeepStrictEqual } from 'node:util';
import type { InstanceState } from '../instances/instance-state.ts';

/** Without a known broker, `broker` is empty. */
export type ServiceLocation = { broker: string; address: string | null };

/** Which instances serve each service of each broker. */
export class Replicas {
  readonly #placeOf = new Map<InstanceState, ServiceLocation>();
  readonly #brokers = new Map<string, Map<ServiceLocation['address'], InstanceState[]>>();

  at({ broker, address }: ServiceLocation): InstanceState[] {
    return this.#brokers.get(broker)?.get(address) ?? [];
  }

  servicesOf(broker: string): Iterable<InstanceState[]> {
    return this.#brokers.get(broker)?.values() ?? [];
  }

  /** Without a place it is removed. Returns the place that it had before. */
  move(instance: InstanceState, place: ServiceLocation | undefined): ServiceLocation | undefined {
    const former = this.#placeOf.get(instance);
    if (isDeepStrictEqual(former, place)) return former;
    this.#placeOf.delete(instance);
    if (former)
      this.#set(
        former,
        this.at(former).filter((other) => other !== instance),
      );
    if (place) {
      this.#set(place, [...this.at(place), instance]);
      this.#placeOf.set(instance, place);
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
