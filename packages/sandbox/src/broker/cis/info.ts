import {
  type CisRecord,
  type ObjectType,
  objectTypes,
  type StructureName,
  sizeOf,
  structures,
  type Values,
  writeAll,
} from '@exx/cis';
import { matchesService, serviceNamesOf } from '../core/services.ts';
import type { Broker, Participant } from '../core/state.ts';
import * as own from './broker-records.ts';
import { filterRecords, securityRecord, storeRecord, tcpRecords } from './facility-records.ts';
import { conversationRecord, participantRecord, serviceRecord, userRecord } from './participant-records.ts';
import { answerRequest, CisReplyError, replyHeader } from './reply.ts';
import { matchesSelector, selectedServices, selectsService, userSelection } from './selection.ts';
import { unitRecords, unitStatistics } from './unit-records.ts';

const errors = { blockLength: 1, noObjectType: 3, nothingFound: 4, objectType: 5, blockTooShort: 7 };

type InfoRow = Values<StructureName>;
type RecordSource = (broker: Broker, request: CisRecord) => InfoRow[];

function participants(broker: Broker, request: CisRecord, all: Iterable<Participant>): Participant[] {
  if (!selectsService(request)) return [...all].filter(userSelection(request));
  const related = selectedServices(broker, request).flatMap(({ servers, conversations }) => [
    ...(all === broker.clients ? [] : servers),
    ...(all === broker.servers ? [] : [...conversations].flatMap(({ client }) => client.participant ?? [])),
  ]);
  return [...new Set(related)].filter(userSelection(request));
}

const participantSource =
  (
    group: (broker: Broker) => Iterable<Participant>,
    record: (broker: Broker, who: Participant) => InfoRow,
  ): RecordSource =>
  (broker, request) =>
    participants(broker, request, group(broker)).map((participant) => record(broker, participant));

/** Object types that are not here (other transports and stores) give an empty list. */
const sources: Partial<Record<ObjectType, RecordSource>> = {
  BROKER: (broker) => [own.brokerRecord(broker)],
  WORKER: (broker) => [own.workerRecord(broker)],
  WORKER_USAGE: (broker) => [own.workerUsageRecord(broker)],
  STATISTICS: (broker) => [own.statisticsRecord(broker)],
  RESOURCE_USAGE: (broker) => [own.resourceRecord(broker)],
  POOL_USAGE: () => [own.poolRecord()],
  TCP: tcpRecords,
  CMDLOG_FILTER: filterRecords,
  PSFCTREE: (broker) => (broker.attributes.store ? [storeRecord(broker)] : []),
  SECURITY: (broker) => (broker.users ? [securityRecord(broker)] : []),
  SERVER: participantSource(({ servers }) => servers, participantRecord),
  CLIENT: participantSource(({ clients }) => clients, participantRecord),
  PARTICIPANT: participantSource((broker) => broker.participants.values(), participantRecord),
  USER: participantSource((broker) => broker.participants.values(), userRecord),
  SERVICE(broker, request) {
    const isUser = userSelection(request);
    const anyUser = isUser(undefined);
    return selectedServices(broker, request)
      .filter(({ servers }) => anyUser || [...servers].some(isUser))
      .map((service) => serviceRecord(broker, service));
  },
  CONVERSATION(broker, request) {
    const [names, isUser] = [serviceNamesOf(request), userSelection(request)];
    return [...broker.conversations.values()]
      .filter(({ id, service }) => matchesSelector(request['CONV-ID'], id) && matchesService(names, service))
      .filter(({ conversational }) => matchesSelector(request['CONVERSATION-TYPE'], conversational ? 2 : 1))
      .filter(({ client, server }) => isUser(client.participant) || isUser(server.participant))
      .map(conversationRecord);
  },
  PSF: unitRecords,
  UOW_STATISTICS: unitStatistics,
};

export const objectTypeByCode = (code: unknown) =>
  (Object.keys(objectTypes) as ObjectType[]).find((name) => objectTypes[name].code === code);

const longest = (rows: InfoRow[], field: keyof InfoRow) =>
  rows.reduce((length, row) => Math.max(length, String(row[field] ?? '').length), 0);

/** Builds all blocks of the reply from one snapshot. `caller` limits it to that participant's own objects. */
export function answerInfo(broker: Broker, data: Buffer, caller: Participant | undefined): Buffer[] {
  broker.counters.infoRequests++;
  return answerRequest(broker, 'INFO_REQUEST', data, (request, version) => {
    if (!request['OBJECT-TYPE']) throw new CisReplyError(errors.noObjectType);
    const objectType = objectTypeByCode(request['OBJECT-TYPE']);
    const structure = objectType && objectTypes[objectType].reply;
    if (!structure || !structures[structure].sizes[version]) throw new CisReplyError(errors.objectType);
    if (!request['BLOCK-LENGTH']) throw new CisReplyError(errors.blockLength);
    const { recordPadding } = broker;
    const padding = typeof recordPadding === 'number' ? recordPadding : (recordPadding[objectType] ?? 0);
    const stride = sizeOf(structure, version) + (version >= broker.recordPaddingSince ? padding : 0);
    const perBlock = Math.floor(Number(request['BLOCK-LENGTH']) / stride);
    if (!perBlock) throw new CisReplyError(errors.blockTooShort);

    const rows = sources[objectType]?.(broker, caller ? { ...request, SEQNO: caller.seqno } : request) ?? [];
    if (!rows.length) throw new CisReplyError(errors.nothingFound);
    const totals = {
      'TOTAL-NUM-OBJECTS': rows.length,
      'MAX-SC-LEN': longest(rows, 'SERVER-CLASS'),
      'MAX-SN-LEN': longest(rows, 'SERVER-NAME'),
      'MAX-SV-LEN': longest(rows, 'SERVICE'),
      'MAX-UID-LEN': longest(rows, 'USER-ID'),
      'MAX-TK-LEN': longest(rows, 'TOKEN'),
    };
    return Array.from({ length: Math.ceil(rows.length / perBlock) }, (_, page) => {
      const part = rows.slice(page * perBlock, (page + 1) * perBlock);
      const head = replyHeader(version, { ...totals, 'CURRENT-NUM-OBJECTS': part.length });
      const block = Buffer.concat([head], head.length + part.length * stride);
      writeAll<StructureName>(structure, version, block.subarray(head.length), stride, part);
      return block;
    });
  });
}
