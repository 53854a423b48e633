import { type CisClient, CisError, type CisRecord } from '@exx/cis';
import { countWorkers, type WorkerCount } from './server-record.ts';
import { addressOf, type ServiceMap } from './service-map.ts';

export interface Snapshot {
  /** When the reading began. Everything that happened before then is reflected in it. */
  at: number;
  /** How long the BROKER, SERVER and SERVICE lists took to read, without the one-off queries about new servers. */
  listMs: number;
  /** The part of `listMs` that the console spent idle, waiting for the broker. */
  waitMs: number;
  broker: CisRecord;
  servers: CisRecord[];
  services: Map<string, CisRecord>;
  serversByAddress: Map<string, CisRecord[]>;
  /** The worker counts by service address, computed once for all users of the snapshot. */
  workers: Map<string, WorkerCount>;
}

export async function readSnapshot(client: CisClient, map: ServiceMap): Promise<Snapshot> {
  const at = Date.now();
  const began = performance.eventLoopUtilization();
  const [broker] = (await client.info('BROKER')).items;
  if (!broker) throw new CisError('layout', 'The broker returned no BROKER record.');
  // Read the servers first, so that each server's service is in the list that is read next.
  const servers = (await client.info('SERVER')).items;
  const services = (await client.info('SERVICE')).items;
  const { idle, active } = performance.eventLoopUtilization(began);
  const serversByAddress = await map.serversByAddress(client, servers, services);
  return {
    at,
    listMs: idle + active,
    waitMs: idle,
    broker,
    servers,
    services: new Map(services.map((service) => [addressOf(service), service])),
    serversByAddress,
    workers: new Map([...serversByAddress].map(([address, own]) => [address, countWorkers(own)])),
  };
}
