import { aciOptions } from '@exx/cis';
import { decodeWork } from '../shared/rpc-request.ts';
import { runCommand } from './cis/commands.ts';
import { answerInfo } from './cis/info.ts';
import { countMessage } from './core/accounting.ts';
import { findConversation, leave, openConversation, removeConversation, sidesOf } from './core/conversations.ts';
import { announce, holdBuffer } from './core/queues.ts';
import { Refusal } from './core/responses.ts';
import { addService, namesOf, releaseService } from './core/services.ts';
import type { Call, Conversation, Participant, Result, Service } from './core/state.ts';
import { acceptUnit, addToUnit, checkRoomForUnit, unitFields } from './core/units-of-work.ts';
import { waitTime } from './core/waiting.ts';
import { receiveIn } from './receive.ts';

const inUnit = ({ control }: Call) => control.OPTION === aciOptions.SYNC || control.OPTION === aciOptions.COMMIT;

function serviceFor(call: Call): Service {
  const { broker, control } = call;
  const names = namesOf(control);
  const service = broker.services.get(names.join('/'));
  if (service?.internal || service?.servers.size) return service;
  if (!inUnit(call) || !broker.attributes.service(names)?.deferred) throw new Refusal('noServer');
  return service ?? addService(broker, names);
}

function askInternal(call: Call, participant: Participant, service: Service): Result {
  const { broker, control } = call;
  // RPC/RPCCIS/CALLNAT is only listed: its RPC interface is not imitated.
  if (service.names[0] !== 'SAG') throw new Refusal('noServer');
  if (Number(control['RECEIVE-LENGTH']) > broker.attributes.messageLength) throw new Refusal('tooLong');
  const name = service.names[2] ?? '';
  const informs = name.endsWith('INFO');
  if (control['CONV-ID'] !== (informs ? 'NEW' : 'NONE')) throw new Refusal(informs ? 'needsNew' : 'needsNone');
  if (!informs) {
    service.requests++;
    return { data: runCommand(broker, name, call.data, participant) };
  }
  const [data, ...rest] = answerInfo(broker, call.data, name === 'USER-INFO' ? participant : undefined);
  const conversation = openConversation(broker, service, participant, true);
  conversation.client.inbox = rest.map((block) => ({ data: block }));
  conversation.ended = 'partnerEnded';
  return { data, fields: { 'CONV-ID': conversation.id } };
}

function sendIn(call: Call, participant: Participant, conversation: Conversation, ms: number) {
  const { broker, control, data } = call;
  const [own, partner] = sidesOf(conversation, participant);
  if (conversation.ended) throw new Refusal(conversation.ended);
  conversation.lastActive = Date.now();
  if (own === conversation.client) participant.work = conversation.work = decodeWork(data);
  conversation.firstWork ??= conversation.work;
  own.userData = String(control['USER-DATA'] ?? '');
  if (inUnit(call)) {
    const unit = addToUnit(call, conversation, participant, [own, partner]);
    countMessage(own.usage.sent, unit.messages.at(-1) ?? { data });
    conversation.busyMs += performance.now() - call.started;
    if (control.OPTION === aciOptions.COMMIT) acceptUnit(broker, unit, own);
    return { fields: unitFields(unit) };
  }

  partner.inbox.push(holdBuffer(broker, conversation, { data }));
  countMessage(own.usage.sent, { data });
  announce(broker, conversation, partner);
  conversation.busyMs += performance.now() - call.started;
  const fields = conversation.conversational ? { 'CONV-ID': conversation.id } : {};
  if (!conversation.conversational && own === conversation.server) {
    removeConversation(broker, conversation, 'partnerEnded');
  } else if (control.OPTION === aciOptions.EOC || (!ms && !conversation.conversational)) {
    leave(broker, conversation, participant, 'partnerEnded');
  } else if (ms) {
    if (own === conversation.client) conversation.service.clientWaits++;
    return awaitReply(call, participant, conversation, ms);
  }
  return { fields };
}

async function awaitReply(call: Call, participant: Participant, conversation: Conversation, ms: number) {
  const result = await receiveIn(call, participant, conversation, ms);
  if (conversation.conversational) return { fields: { 'CONV-ID': conversation.id }, ...result };
  conversation.client.usage.outcome = result.response;
  // A non-conversational reply cannot be fetched later, so a request that is still queued is removed too.
  if (participant.conversations.has(conversation)) leave(call.broker, conversation, participant, 'partnerCancelled');
  return result;
}

export function send(call: Call, participant: Participant): Result | Promise<Result> {
  const { broker, control } = call;
  const ms = waitTime(call);
  const id = String(control['CONV-ID']);
  if (id !== 'NEW' && id !== 'NONE') return sendIn(call, participant, findConversation(broker, participant, id), ms);

  if (participant.quiesced) throw new Refusal('quiesced');
  if (!broker.clients.has(participant) && broker.clients.size >= broker.attributes.clients) {
    throw new Refusal('clientLimit');
  }
  broker.clients.add(participant);
  const service = serviceFor(call);
  if (service.internal) return askInternal(call, participant, service);
  try {
    if (inUnit(call)) checkRoomForUnit(broker, service);
    return sendIn(call, participant, openConversation(broker, service, participant, id === 'NEW'), ms);
  } finally {
    releaseService(broker, service);
  }
}
