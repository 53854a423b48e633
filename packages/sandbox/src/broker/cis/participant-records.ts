import { endianness, type } from 'node:os';
import type { Values } from '@exx/cis';
import { hostOf } from '../core/participants.ts';
import { serviceFields } from '../core/services.ts';
import type { Broker, Conversation, Participant, Service } from '../core/state.ts';
import { nonActivitySeconds } from '../core/time-outs.ts';
import { reportedLimit } from './broker-records.ts';
import { ctime, secondsSince, unixTime, wrappedCounter } from './reply.ts';
import { physicalId } from './selection.ts';

const WAITING = 5;
const ISO_8859_1 = 128;
const ENDIAN = endianness() === 'BE' ? 1 : 0;
const SYSTEM = type().slice(0, 8);

const printableId = ({ seqno }: Participant) => `SANDBOX-${seqno}`;

export function participantRecord(broker: Broker, participant: Participant): Values<'INFO_CS'> {
  const { wait, waited, services, conversations } = participant;
  const host = hostOf(broker, participant);
  let units = 0;
  for (const { client, server } of conversations) {
    const own = server.participant === participant ? server : client;
    units += Number(!!own.sending) + Number(!!own.receiving);
  }
  return {
    'USER-ID': participant.userId,
    'P-USER-ID': physicalId(participant),
    'P-USER-ID-CHAR': printableId(participant),
    TOKEN: participant.token,
    'CHAR-SET': ISO_8859_1,
    ENDIAN,
    STATUS: wait ? WAITING : 0,
    // Only a wait for NEW, ANY or OLD has an address: a busy server's record does not name its service.
    'WAIT-CONV-TYPE': wait?.type,
    'WAIT-SERVER-CLASS': wait?.address[0],
    'WAIT-SERVER-NAME': wait?.address[1],
    'WAIT-SERVICE': wait?.address[2],
    'CONV-ACT': conversations.size,
    'SERVICE-ACT': services.size,
    'LAST-ACTIVE': secondsSince(participant.lastActive),
    NONACT: nonActivitySeconds(broker, participant),
    'WAIT-NEW': unixTime(waited.new.ms),
    'NUM-WAIT-NEW': waited.new.count,
    'WAIT-OLD': unixTime(waited.old.ms),
    'NUM-WAIT-OLD': waited.old.count,
    'SUM-CONV': wrappedCounter(broker, participant.conversationCount),
    LTOTALUOWS: units,
    'IP-ADDRESS': host.ipAddress,
    'HOST-NAME': host.hostName,
    'RECV-OPTION': wait?.option,
    'ATTACH-MGR': Number([...services].some(({ attachServers }) => attachServers.has(participant))),
    'APPLICATION-TYPE': SYSTEM,
    'CREATE-TIME': unixTime(participant.created),
    'RPC-LIBRARY-NAME': participant.lastRequest?.library,
    'RPC-PROGRAM-NAME': participant.lastRequest?.program,
    'PROCESS-ID': host.processId,
    'THREAD-ID': participant.threadId,
    SEQNO: participant.seqno,
    'VERIFIED-USER-ID': broker.users && participant.userId,
    'CREATE-TIME-CL32': ctime(participant.created),
  };
}

export const userRecord = (broker: Broker, participant: Participant): Values<'INFO_USER'> => ({
  'USER-ID': participant.userId,
  'IS-CLIENT': Number(broker.clients.has(participant)),
  'IS-SERVER': Number(broker.servers.has(participant)),
  SEQNO: participant.seqno,
  ENDIAN,
  'CHAR-SET': ISO_8859_1,
  'P-USER-ID': physicalId(participant),
  TOKEN: participant.token,
  'LAST-ACTIVE': secondsSince(participant.lastActive),
});

export function serviceRecord(broker: Broker, service: Service): Values<'INFO_SV'> {
  const { names, attributes, conversations, pending, buffers } = service;
  return {
    'SERVER-CLASS': names[0],
    'SERVER-NAME': names[1],
    SERVICE: names[2],
    'CONV-NONACT': attributes.conversationNonActivity,
    'SERVER-ACT': service.servers.size,
    'CONV-ACT': conversations.size,
    'CONV-HIGH': conversations.high,
    'LONG-ACT': buffers.long.size,
    'LONG-HIGH': buffers.long.high,
    'SHORT-ACT': buffers.short.size,
    'SHORT-HIGH': buffers.short.high,
    'NUM-WAIT-SERVER': wrappedCounter(broker, service.clientWaits),
    'NUM-SERV-OCC': wrappedCounter(broker, service.occupied),
    'NUM-PEND': pending.size,
    'PEND-HIGH': pending.high,
    'REQ-SUM': wrappedCounter(broker, service.requests),
    LMAXUOWS: reportedLimit(attributes.units),
    LMAXUOWMSG: attributes.unitMessages,
    LUWTIME: attributes.unitLifetime,
    LTOTALUOWS: service.activeUnits.size,
    CUWSTATP: attributes.statusMultiplier,
    CDEFERRED: Number(attributes.deferred),
    'ATTACH-MGRS-ACT': service.attachServers.size,
    'LUWSTAT-ADD-TIME': attributes.statusLifetime,
    'NUM-CONV': reportedLimit(attributes.conversations),
    'NUM-SERVER': reportedLimit(attributes.servers),
    CSTORE: Number(attributes.persistent),
    'MAX-POSTPONE-ATTEMPTS': reportedLimit(attributes.postponeAttempts),
    'POSTPONE-DELAY': attributes.postponeDelay,
    CONVERSION: attributes.conversion,
  };
}

export function conversationRecord(conversation: Conversation): Values<'INFO_CV'> {
  const { service, lastRequest } = conversation;
  const [client, server] = [conversation.client.participant, conversation.server.participant];
  const units = [conversation.client, conversation.server].flatMap(({ inbox, sending, receiving, postponed }) => [
    sending,
    receiving,
    ...(postponed ?? []),
    ...inbox.map(({ unit }) => unit),
  ]);
  return {
    ...serviceFields(service),
    'CONV-ID': conversation.id,
    'SERVER-USER-ID': server?.userId,
    'SERVER-P-USER-ID': server && physicalId(server),
    'SERVER-P-USER-ID-CHAR': server && printableId(server),
    'SERVER-TOKEN': server?.token,
    'CLIENT-USER-ID': client?.userId,
    'CLIENT-P-USER-ID': client && physicalId(client),
    'CLIENT-P-USER-ID-CHAR': client && printableId(client),
    'CLIENT-TOKEN': client?.token,
    'CONV-TIME-OUT': service.attributes.conversationNonActivity,
    'LAST-ACTIVE': secondsSince(conversation.lastActive),
    'CLIENT-RPC-LIBRARY-NAME': lastRequest?.library,
    'CLIENT-RPC-PROGRAM-NAME': lastRequest?.program,
    'SERVER-RPC-LIBRARY-NAME': server && lastRequest?.library,
    'SERVER-RPC-PROGRAM-NAME': server && lastRequest?.program,
    TYPE: Number(!conversation.conversational),
    LTOTALUOWS: new Set(units.filter(Boolean)).size,
  };
}
