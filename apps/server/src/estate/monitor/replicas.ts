import { isDeepStrictEqual } from 'node:util';
import type { Entry } from '../instances/entry.ts';

/** Without a known broker, `broker` is empty. */
export type Place = { broker: string; address: string | null };

/** Which instances serve each service of each broker. */
export class Replicas {
  readonly #placeOf = new Map<Entry, Place>();
  readonly #brokers = new Map<string, Map<Place['address'], Entry[]>>();

  at({ broker, address }: Place): Entry[] {
    return this.#brokers.get(broker)?.get(address) ?? [];
  }

  servicesOf(broker: string): Iterable<Entry[]> {
    return this.#brokers.get(broker)?.values() ?? [];
  }

  /** Without a place it is removed. Returns the place that it had before. */
  move(entry: Entry, place: Place | undefined): Place | undefined {
    const former = this.#placeOf.get(entry);
    if (isDeepStrictEqual(former, place)) return former;
    this.#placeOf.delete(entry);
    if (former)
      this.#set(
        former,
        this.at(former).filter((other) => other !== entry),
      );
    if (place) {
      this.#set(place, [...this.at(place), entry]);
      this.#placeOf.set(entry, place);
    }
    return former;
  }

  #set({ broker, address }: Place, entries: Entry[]): void {
    const services = this.#brokers.get(broker) ?? new Map<Place['address'], Entry[]>();
    this.#brokers.set(broker, services);
    if (entries.length > 0) services.set(address, entries);
    else services.delete(address);
  }
}
