import type { CisClient, CisRecord } from '@exx/cis';
import { isInternalService } from '@exx/contract';
import { isSameServer, serverKey } from './server-record.ts';

export const addressOf = (service: CisRecord) =>
  `${service['SERVER-CLASS']}/${service['SERVER-NAME']}/${service.SERVICE}`;

const selectionOf = (service: CisRecord) => ({
  'SERVER-CLASS': String(service['SERVER-CLASS']),
  'SERVER-NAME': String(service['SERVER-NAME']),
  SERVICE: String(service.SERVICE),
});

/** Only a server that waits for its one service names it. */
function awaitedAddress(server: CisRecord): string | null {
  if (server['SERVICE-ACT'] !== 1 || !server['WAIT-SERVICE']) return null;
  const address = `${server['WAIT-SERVER-CLASS']}/${server['WAIT-SERVER-NAME']}/${server['WAIT-SERVICE']}`;
  return address.includes('*') ? null : address;
}

const waitsAlike = (a: CisRecord, b: CisRecord) =>
  a['WAIT-SERVICE'] === b['WAIT-SERVICE'] &&
  a['WAIT-SERVER-NAME'] === b['WAIT-SERVER-NAME'] &&
  a['WAIT-SERVER-CLASS'] === b['WAIT-SERVER-CLASS'] &&
  a['SERVICE-ACT'] === b['SERVICE-ACT'];

interface Offer {
  addresses: string[];
  /** SERVICE-ACT when it was learned. */
  count: number;
}

const slotOf = (server: CisRecord) => server.SEQNO || serverKey(server);

/** Which services each server offers. Asking costs broker CPU, so it asks only about servers that are new. */
export class ServiceMap {
  /** Those of the last reading, in its order. */
  #servers: CisRecord[] = [];
  #offers: Offer[] = [];

  async serversByAddress(client: Pick<CisClient, 'info'>, servers: CisRecord[], services: CisRecord[]) {
    const formerPlaceOf = this.#finder();
    const unplaced = new Map<string, Offer>();
    const offers = servers.map((server) => {
      const formerPlace = formerPlaceOf(server);
      const [former, known] = formerPlace < 0 ? [] : [this.#servers[formerPlace], this.#offers[formerPlace]];
      if (former && known && waitsAlike(former, server)) return known;
      const count = Number(server['SERVICE-ACT']);
      const awaited = awaitedAddress(server);
      if (awaited) return { addresses: [awaited], count };
      // A server that has deregistered still works off its conversations for the service it had.
      if (known && (known.count === count || count === 0)) return known;
      const offer = { addresses: [], count };
      if (count > 0) unplaced.set(serverKey(server), offer);
      return offer;
    });
    if (unplaced.size > 0) await place(client, unplaced, likeliestFirst(services, offers));
    [this.#servers, this.#offers] = [servers, offers];

    const byAddress = new Map<string, CisRecord[]>();
    for (const [index, server] of servers.entries()) {
      for (const address of offers[index]?.addresses ?? []) {
        const group = byAddress.get(address);
        if (group) group.push(server);
        else byAddress.set(address, [server]);
      }
    }
    return byAddress;
  }

  /** Finds servers in the last reading. They mostly keep their order, and then need no index. */
  #finder(): (server: CisRecord) => number {
    const servers = this.#servers;
    let index: Map<string | number, number> | undefined;
    let next = 0;
    const holds = (place: number, server: CisRecord) =>
      place < servers.length && isSameServer(servers[place] as CisRecord, server);
    return (server) => {
      if (holds(next, server)) return next++;
      index ??= new Map(servers.map((each, place) => [slotOf(each), place]));
      const place = index.get(slotOf(server));
      if (place === undefined || !holds(place, server)) return -1;
      next = place + 1;
      return place;
    };
  }
}

/** Services that count more servers than are known for them come first. */
function likeliestFirst(services: CisRecord[], offers: Offer[]): CisRecord[] {
  const known = new Map<string, number>();
  for (const { addresses } of offers) {
    for (const address of addresses) known.set(address, (known.get(address) ?? 0) + 1);
  }
  const registered = (service: CisRecord) => Number(service['SERVER-ACT']) + Number(service['ATTACH-MGRS-ACT'] ?? 0);
  const missing = (service: CisRecord) => registered(service) - (known.get(addressOf(service)) ?? 0);
  const internal = (service: CisRecord) => Number(isInternalService(addressOf(service)));
  return services
    .filter((service) => registered(service) > 0)
    .sort((a, b) => missing(b) - missing(a) || internal(a) - internal(b));
}

const isSibling = (a: CisRecord, b: CisRecord) =>
  a['SERVER-CLASS'] === b['SERVER-CLASS'] && a['SERVER-NAME'] === b['SERVER-NAME'];

async function place(client: Pick<CisClient, 'info'>, unplaced: Map<string, Offer>, services: CisRecord[]) {
  const waiting = [...services];
  while (unplaced.size > 0) {
    const service = waiting.shift();
    if (!service) return;
    let offersMore = false;
    for (const server of (await client.info('SERVER', selectionOf(service))).items) {
      const key = serverKey(server);
      const offer = unplaced.get(key);
      if (!offer || offer.addresses.includes(addressOf(service))) continue;
      // It may have registered further services since it was listed.
      offer.count = Math.max(offer.count, Number(server['SERVICE-ACT']));
      if (offer.addresses.push(addressOf(service)) >= offer.count) unplaced.delete(key);
      else offersMore = true;
    }
    // A server's other services, such as DEPLOYMENT, mostly share its class and name.
    if (offersMore) waiting.sort((a, b) => Number(isSibling(b, service)) - Number(isSibling(a, service)));
  }
}
