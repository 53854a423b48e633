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

/** The address that a server waits for. Its record names it only while it waits, and only if it has one service. */
function awaitedAddress(server: CisRecord): string | null {
  if (server['SERVICE-ACT'] !== 1 || !server['WAIT-SERVICE']) return null;
  const address = `${server['WAIT-SERVER-CLASS']}/${server['WAIT-SERVER-NAME']}/${server['WAIT-SERVICE']}`;
  return address.includes('*') ? null : address;
}

const waitsForSameService = (a: CisRecord, b: CisRecord) =>
  a['WAIT-SERVICE'] === b['WAIT-SERVICE'] &&
  a['WAIT-SERVER-NAME'] === b['WAIT-SERVER-NAME'] &&
  a['WAIT-SERVER-CLASS'] === b['WAIT-SERVER-CLASS'] &&
  a['SERVICE-ACT'] === b['SERVICE-ACT'];

interface ServerServices {
  addresses: string[];
  /** The server's SERVICE-ACT (its number of services) when the addresses were learned. */
  count: number;
}

const lookupKeyOf = (server: CisRecord) => server.SEQNO || serverKey(server);

/** Tracks which services each server offers. Asking costs broker CPU, so the broker is asked only about new servers. */
export class ServiceMap {
  /** The servers of the last reading, in order. `#serverServices` has each one's services at the same index. */
  #servers: CisRecord[] = [];
  #serverServices: ServerServices[] = [];

  async serversByAddress(client: Pick<CisClient, 'info'>, servers: CisRecord[], services: CisRecord[]) {
    const formerIndexOf = this.#formerIndexLookup();
    const unresolved = new Map<string, ServerServices>();
    const offers = servers.map((server) => {
      const formerIndex = formerIndexOf(server);
      const [former, known] = formerIndex < 0 ? [] : [this.#servers[formerIndex], this.#serverServices[formerIndex]];
      if (former && known && waitsForSameService(former, server)) return known;
      const count = Number(server['SERVICE-ACT']);
      const awaited = awaitedAddress(server);
      if (awaited) return { addresses: [awaited], count };
      // A server that has deregistered still finishes its conversations for the service that it had.
      if (known && (known.count === count || count === 0)) return known;
      const offer = { addresses: [], count };
      if (count > 0) unresolved.set(serverKey(server), offer);
      return offer;
    });
    if (unresolved.size > 0) await askForServices(client, unresolved, likeliestFirst(services, offers));
    [this.#servers, this.#serverServices] = [servers, offers];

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

  /**
   * Returns a lookup of a server's index in the last reading, or -1. Servers mostly keep their order, so the map is
   * built only if they do not.
   */
  #formerIndexLookup(): (server: CisRecord) => number {
    const servers = this.#servers;
    let index: Map<string | number, number> | undefined;
    let next = 0;
    const isAt = (position: number, server: CisRecord) =>
      position < servers.length && isSameServer(servers[position] as CisRecord, server);
    return (server) => {
      if (isAt(next, server)) return next++;
      index ??= new Map(servers.map((each, position) => [lookupKeyOf(each), position]));
      const position = index.get(lookupKeyOf(server));
      if (position === undefined || !isAt(position, server)) return -1;
      next = position + 1;
      return position;
    };
  }
}

/** Services that count more servers than are known for them come first. */
function likeliestFirst(services: CisRecord[], offers: ServerServices[]): CisRecord[] {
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

async function askForServices(
  client: Pick<CisClient, 'info'>,
  unresolved: Map<string, ServerServices>,
  services: CisRecord[],
) {
  const waiting = [...services];
  while (unresolved.size > 0) {
    const service = waiting.shift();
    if (!service) return;
    let offersMore = false;
    for (const server of (await client.info('SERVER', selectionOf(service))).items) {
      const key = serverKey(server);
      const offer = unresolved.get(key);
      if (!offer || offer.addresses.includes(addressOf(service))) continue;
      // The server may have registered further services since it was listed.
      offer.count = Math.max(offer.count, Number(server['SERVICE-ACT']));
      if (offer.addresses.push(addressOf(service)) >= offer.count) unresolved.delete(key);
      else offersMore = true;
    }
    // A server's other services, such as DEPLOYMENT, mostly share its class and name.
    if (offersMore) waiting.sort((a, b) => Number(isSibling(b, service)) - Number(isSibling(a, service)));
  }
}
