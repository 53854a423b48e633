import { type CisClient, CisError, type CisRecord } from '@exx/cis';
import { countWorkers, type WorkerCount } from './server-record.ts';
import { addressOf, type ServiceMap } from './service-map.ts';

export interface Snapshot {
  /** When the reading began: whatever happened earlier is in it. */
  at: number;
  /** How long the three lists took, without the one-off questions about new servers. */
  listMs: number;
  /** How much of that the console spent only waiting. */
  waitMs: number;
  broker: CisRecord;
  servers: CisRecord[];
  services: Map<string, CisRecord>;
  serversByAddress: Map<string, CisRecord[]>;
  /** Counted once for all who ask, by address. */
  workers: Map<string, WorkerCount>;
}

export async function readSnapshot(client: CisClient, map: ServiceMap): Promise<Snapshot> {
  const at = Date.now();
  const began = performance.eventLoopUtilization();
  const [broker] = (await client.info('BROKER')).items;
  if (!broker) throw new CisError('layout', 'The broker returned no BROKER record.');
  // Servers first, so that the service of each is in the list that follows.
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
