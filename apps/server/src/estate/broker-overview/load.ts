import type { CisRecord } from '@exx/cis';
import type { BrokerLoad, RequestRates, ResourceUsage, ServiceLoad, ServiceTraffic } from '@exx/contract';
import type { Snapshot } from '../brokers/snapshot.ts';
import { cpuSecondsOf, type MeasuredRates } from './rate-meter.ts';

export interface LoadSummary {
  broker: BrokerLoad;
  /** Application services, worst first. */
  services: ServiceLoad[];
}

const SATURATED_SHARE = 0.5;
/** Below this rate a few unlucky requests make up the share, so it counts only with a queue. */
const TELLING_RATE = 2;
const SEVERITY = { down: 2, saturated: 1, none: 0 };

export const worstFirst = (a: ServiceTraffic, b: ServiceTraffic) =>
  SEVERITY[b.trouble ?? 'none'] - SEVERITY[a.trouble ?? 'none'] ||
  (b.requestRate ?? 0) - (a.requestRate ?? 0) ||
  a.address.localeCompare(b.address);

type Value = CisRecord[string] | undefined;

/** A broker reports a limit that is not set as 0. */
const usageOf = (used: Value, high: Value, limit: Value, grows = false): ResourceUsage => ({
  used: Number(used),
  // The two may come from records that were read one after the other.
  high: high === undefined ? null : Math.max(Number(high), Number(used)),
  limit: Number(limit ?? 0) || null,
  grows,
});

function serviceLoad(address: string, service: CisRecord, rates: RequestRates): ServiceLoad {
  const registered = Number(service['SERVER-ACT']);
  const attachServers = Number(service['ATTACH-MGRS-ACT'] ?? 0);
  const pending = Number(service['NUM-PEND']);
  // A queue without new requests has no share, and is stuck all the same.
  const saturated =
    (rates.occupiedShare ?? 1) >= SATURATED_SHARE &&
    (pending > 0 || (rates.occupiedShare !== null && (rates.requestRate ?? 0) >= TELLING_RATE));
  // A deferred service is meant to keep its units of work while no server runs.
  const unserved = service.CDEFERRED ? null : 'down';
  return {
    address,
    ...rates,
    servers: Math.max(0, registered - attachServers),
    pending,
    trouble: registered + attachServers > 0 ? (saturated ? 'saturated' : null) : unserved,
    usage: {
      servers: usageOf(registered, undefined, service['NUM-SERVER']),
      conversations: usageOf(service['CONV-ACT'], service['CONV-HIGH'], service['NUM-CONV']),
    },
  };
}

function brokerUsage({ broker, services }: Snapshot): BrokerLoad['usage'] {
  const grows = Boolean(broker['CDYNAMIC-MEMORY-MANAGEMENT']);
  const of = (name: string, used = broker[`${name}-ACT`]) =>
    usageOf(used, broker[`${name}-HIGH`], broker[`NUM-${name}`], grows);
  // The BROKER record has only the highest number so far.
  const conversations = [...services.values()].reduce((sum, service) => sum + Number(service['CONV-ACT']), 0);
  const storage = broker['TOTAL-STORAGE-ALLOCATED'];
  return {
    clients: of('CLIENT'),
    servers: of('SERVER'),
    services: of('SERVICE'),
    conversations: of('CONV', conversations),
    shortBuffers: of('SHORT'),
    longBuffers: of('LONG'),
    ...(storage !== undefined && {
      storage: usageOf(storage, broker['TOTAL-STORAGE-ALLOCATED-HIGH'], broker['TOTAL-STORAGE-LIMIT']),
    }),
  };
}

export function loadOf(snapshot: Snapshot, measured: MeasuredRates): LoadSummary {
  const { broker } = snapshot;
  const services = [...snapshot.services].flatMap(([address, service]) => {
    const rates = measured.services.get(address);
    return rates ? [serviceLoad(address, service, rates)] : [];
  });
  const seconds = cpuSecondsOf(broker);
  const dynamic = broker['CDYNAMIC-MEMORY-MANAGEMENT'];
  return {
    services: services.sort(worstFirst),
    broker: {
      ...measured.total,
      readAt: new Date(snapshot.at).toISOString(),
      platform: String(broker.CPLATNAME || broker.PLATFORM),
      ...(broker['HOST-NAME'] ? { hostName: String(broker['HOST-NAME']) } : {}),
      uptimeSeconds: Number(broker.RUNTIME),
      unmeasuredServices: services.filter(({ requestRate }) => requestRate === null).length,
      pending: services.reduce((sum, { pending }) => sum + pending, 0),
      ...(seconds !== undefined && { cpu: { share: measured.cpuShare, seconds } }),
      ...(dynamic !== undefined && { dynamicMemory: Boolean(dynamic) }),
      usage: brokerUsage(snapshot),
    },
  };
}
