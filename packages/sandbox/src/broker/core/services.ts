import type { CisRecord } from '@exx/cis';
import { encodeAttachNotice } from '../../shared/attach-notice.ts';
import { AciError } from './responses.ts';
import { type Broker, type CallResult, HighWaterSet, type Participant, type Service } from './state.ts';

export const serviceNamesOf = (record: CisRecord) =>
  [record['SERVER-CLASS'], record['SERVER-NAME'] ?? record.SERVER, record.SERVICE].map((name) => String(name ?? ''));

/** An empty name or `*` selects everything. */
export const matchesService = (names: string[], service: Service) =>
  names.every((name, index) => name === '' || name === '*' || name === service.names[index]);

export const servicesOf = (participant: Participant, names: string[]) =>
  [...participant.services].filter((service) => matchesService(names, service));

export function addService(broker: Broker, names: string[], internal = false): Service {
  const attributes = internal ? broker.attributes.internalService : broker.attributes.service(names);
  if (!attributes || names.some((name) => name === '' || name === '*')) throw new AciError('undefinedService');
  const service: Service = {
    address: names.join('/'),
    names,
    attributes,
    internal,
    servers: new Set(),
    attachServers: new Set(),
    idle: new Set(),
    conversations: new HighWaterSet(),
    pending: new HighWaterSet(),
    buffers: { short: new HighWaterSet(), long: new HighWaterSet() },
    activeUnits: new Set(),
    requests: 0,
    clientWaits: 0,
    occupied: 0,
    missed: 0,
  };
  broker.services.set(service.address, service);
  return service;
}

/** A service, with its counters, lasts only while something refers to it. */
export function releaseService(broker: Broker, service: Service): void {
  if (service.internal || service.servers.size || service.conversations.size) return;
  if (broker.services.get(service.address) === service) broker.services.delete(service.address);
}

export function attachNotice(service: Service): CallResult {
  const { missed, names, servers, attachServers, pending, conversations } = service;
  service.missed = 0;
  const figures = {
    missed,
    servers: servers.size - attachServers.size,
    pending: pending.size,
    active: conversations.size,
  };
  return { response: 'attachWanted', data: encodeAttachNotice(figures, names), fields: serviceFields(service) };
}

export const serviceFields = ({ names }: Service) => ({
  'SERVER-CLASS': names[0],
  'SERVER-NAME': names[1],
  SERVICE: names[2],
});
