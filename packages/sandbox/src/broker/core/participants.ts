import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { aciOptions } from '@exx/cis';
import { carriesUnits, leaveConversation, removeConversation } from './conversations.ts';
import { AciError } from './responses.ts';
import { addService, releaseService, serviceNamesOf } from './services.ts';
import type { AciCall, Broker, Participant, Service } from './state.ts';
import { acceptsNewConversation } from './waiting.ts';

const participantKey = ({ userId, token }: Pick<Participant, 'userId' | 'token'>) => `${userId}\0${token}`;

const OWN_HOST = { hostName: hostname(), ipAddress: '127.0.0.1' };

/** Where the participant runs, as CIS reports and selects it. */
export function hostOf(broker: Broker, { userId, processId }: Participant) {
  const host = broker.participantHost?.(userId);
  return { ...OWN_HOST, ...host, processId: host?.processId ?? processId };
}

function authenticate({ broker, control }: AciCall, userId: string): void {
  if (broker.securityDown()) {
    broker.counters.failedLogons++;
    throw new AciError('securityDown');
  }
  const expected = (broker.users ?? broker.guardedUsers).get(userId);
  if ((broker.users || expected !== undefined) && expected !== control.PASSWORD) {
    broker.counters.failedLogons++;
    broker.log(`ETBE0101 Logon of ${userId} refused`);
    throw new AciError(expected === undefined ? 'unknownUser' : 'wrongPassword');
  }
  broker.counters.logons++;
  if (!broker.users) return;
  const { traceLevel, cached } = broker.security;
  if (traceLevel) broker.log(`ETBD0201 TRACE security: ${userId} ${cached.has(userId) ? 'is cached' : 'looked up'}`);
  cached.add(userId);
}

/** Finds the caller, or logs it on. Without a token a user is known on its own connection only. */
export function findOrLogOn(call: AciCall, logon: boolean): Participant {
  const { broker, connection, control } = call;
  const identity = { userId: String(control['USER-ID']), token: String(control.TOKEN) };
  if (!identity.userId) throw new AciError('badCall');
  const key = participantKey(identity);
  if (connection.shutDown.delete(key) && !logon) throw new AciError('shutDown');

  const known = connection.participants.get(key) ?? broker.byToken.get(key);
  if (known?.wait) throw new AciError('callInProgress');
  if (!known && !logon && (!broker.attributes.autologon || control['FORCE-LOGON'] === 'Y')) {
    throw new AciError('logonNeeded');
  }
  if (logon || !known) authenticate(call, identity.userId);
  else if (broker.users && known.connection !== connection && known.securityToken !== control['SECURITY-TOKEN']) {
    throw new AciError('wrongSecurityToken');
  }

  const [, processId, threadId] = (!known && /^PID (\d{1,16}) (\d{1,16})$/.exec(String(control.ENVIRONMENT))) || [];
  const participant: Participant = known ?? {
    ...identity,
    processId,
    threadId,
    seqno: ++broker.lastId.participant,
    securityToken: broker.users ? randomBytes(32).toString('hex') : '',
    connection,
    created: Date.now(),
    lastActive: 0,
    quiesced: false,
    services: new Set(),
    conversations: new Set(),
    conversationCount: 0,
    waited: { new: { count: 0, ms: 0 }, old: { count: 0, ms: 0 } },
  };
  if (!known || known.connection !== connection) {
    participant.connection.participants.delete(key);
    participant.connection = connection;
    connection.participants.set(key, participant);
    broker.participants.set(participant.seqno, participant);
    if (identity.token) broker.byToken.set(key, participant);
  }
  participant.lastActive = Date.now();
  return participant;
}

export function register({ broker, control }: AciCall, participant: Participant): void {
  const names = serviceNamesOf(control);
  const service = broker.services.get(names.join('/')) ?? addService(broker, names);
  if (service.internal) throw new AciError('undefinedService');
  if (service.servers.has(participant)) return;
  const brokerFull = !broker.servers.has(participant) && broker.servers.size >= broker.attributes.servers;
  if (service.servers.size >= service.attributes.servers || brokerFull) {
    releaseService(broker, service);
    throw new AciError('serverLimit');
  }
  service.servers.add(participant);
  if (control.OPTION === aciOptions.ATTACH) service.attachServers.add(participant);
  participant.services.add(service);
  broker.servers.add(participant);
}

export function deregister(broker: Broker, participant: Participant, service: Service, immediately: boolean): void {
  for (const group of [service.servers, service.attachServers, service.idle]) group.delete(participant);
  participant.services.delete(service);
  if (!participant.services.size) broker.servers.delete(participant);
  for (const conversation of immediately ? [...participant.conversations] : []) {
    if (conversation.service === service) leaveConversation(broker, conversation, participant, 'partnerLeft');
  }
  for (const conversation of service.servers.size ? [] : [...service.pending]) {
    if (!carriesUnits(conversation)) removeConversation(broker, conversation, 'partnerLeft');
  }
  releaseService(broker, service);
}

export function logOff(broker: Broker, participant: Participant): void {
  participant.wait?.finish({ response: 'shutDown' });
  for (const conversation of [...participant.conversations])
    leaveConversation(broker, conversation, participant, 'partnerLeft');
  for (const service of [...participant.services]) deregister(broker, participant, service, true);
  broker.clients.delete(participant);
  broker.participants.delete(participant.seqno);
  broker.byToken.delete(participantKey(participant));
  participant.connection.participants.delete(participantKey(participant));
}

/** Handles a participant whose connection has ended without LOGOFF. */
export function disconnect(broker: Broker, participant: Participant): void {
  if (!broker.keepsDeadServers || !broker.servers.has(participant)) logOff(broker, participant);
  // Its RECEIVE ends, so that it takes no more requests and its inactivity time begins.
  else participant.wait?.finish({ response: 'waitTimeout' });
}

/** IMMED logs the participant off. QUIESCE lets its conversations go on, and refuses it new ones. */
export function shutDownParticipant(broker: Broker, participant: Participant, immediately: boolean): void {
  const { wait } = participant;
  if (immediately) {
    if (!wait) participant.connection.shutDown.add(participantKey(participant));
    logOff(broker, participant);
    return;
  }
  participant.quiesced = true;
  if (wait && acceptsNewConversation(wait)) wait.finish({ response: 'quiesced' });
}
