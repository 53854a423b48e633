import { aciOptions } from '@exx/cis';
import { decodeRpcRequest } from '../shared/rpc-request.ts';
import { answerCommand } from './cis/commands.ts';
import { answerInfo } from './cis/info.ts';
import { countMessage } from './core/accounting.ts';
import {
  findConversation,
  leaveConversation,
  openConversation,
  removeConversation,
  sidesOf,
} from './core/conversations.ts';
import { holdBuffer, notifyReceiver } from './core/queues.ts';
import { AciError } from './core/responses.ts';
import { addService, releaseService, serviceNamesOf } from './core/services.ts';
import type { AciCall, CallResult, Conversation, Participant, Service } from './core/state.ts';
import { acceptUnit, addToUnit, assertUnitCapacity, unitControlFields } from './core/units-of-work.ts';
import { waitTime } from './core/waiting.ts';
import { receiveInConversation } from './receive.ts';

const inUnit = ({ control }: AciCall) => control.OPTION === aciOptions.SYNC || control.OPTION === aciOptions.COMMIT;

function serviceFor(call: AciCall): Service {
  const { broker, control } = call;
  const names = serviceNamesOf(control);
  const service = broker.services.get(names.join('/'));
  if (service?.internal || service?.servers.size) return service;
  if (!inUnit(call) || !broker.attributes.service(names)?.deferred) throw new AciError('noServer');
  return service ?? addService(broker, names);
}

function sendToInternalService(call: AciCall, participant: Participant, service: Service): CallResult {
  const { broker, control } = call;
  // RPC/RPCCIS/CALLNAT is only listed: its RPC interface is not imitated.
  if (service.names[0] !== 'SAG') throw new AciError('noServer');
  if (Number(control['RECEIVE-LENGTH']) > broker.attributes.messageLength) throw new AciError('tooLong');
  const name = service.names[2] ?? '';
  const isInfoService = name.endsWith('INFO');
  if (control['CONV-ID'] !== (isInfoService ? 'NEW' : 'NONE'))
    throw new AciError(isInfoService ? 'needsNew' : 'needsNone');
  if (!isInfoService) {
    service.requests++;
    return { data: answerCommand(broker, name, call.data, participant) };
  }
  const [data, ...rest] = answerInfo(broker, call.data, name === 'USER-INFO' ? participant : undefined);
  const conversation = openConversation(broker, service, participant, true);
  conversation.client.inbox = rest.map((block) => ({ data: block }));
  conversation.ended = 'partnerEnded';
  return { data, fields: { 'CONV-ID': conversation.id } };
}

function sendInConversation(call: AciCall, participant: Participant, conversation: Conversation, ms: number) {
  const { broker, control, data } = call;
  const [own, partner] = sidesOf(conversation, participant);
  if (conversation.ended) throw new AciError(conversation.ended);
  conversation.lastActive = Date.now();
  if (own === conversation.client) participant.lastRequest = conversation.lastRequest = decodeRpcRequest(data);
  conversation.firstRequest ??= conversation.lastRequest;
  own.userData = String(control['USER-DATA'] ?? '');
  if (inUnit(call)) {
    const unit = addToUnit(call, conversation, participant, [own, partner]);
    countMessage(own.usage.sent, unit.messages.at(-1) ?? { data });
    conversation.busyMs += performance.now() - call.started;
    if (control.OPTION === aciOptions.COMMIT) acceptUnit(broker, unit, own);
    return { fields: unitControlFields(unit) };
  }

  partner.inbox.push(holdBuffer(broker, conversation, { data }));
  countMessage(own.usage.sent, { data });
  notifyReceiver(broker, conversation, partner);
  conversation.busyMs += performance.now() - call.started;
  const fields = conversation.conversational ? { 'CONV-ID': conversation.id } : {};
  if (!conversation.conversational && own === conversation.server) {
    removeConversation(broker, conversation, 'partnerEnded');
  } else if (control.OPTION === aciOptions.EOC || (!ms && !conversation.conversational)) {
    leaveConversation(broker, conversation, participant, 'partnerEnded');
  } else if (ms) {
    if (own === conversation.client) conversation.service.clientWaits++;
    return awaitReply(call, participant, conversation, ms);
  }
  return { fields };
}

async function awaitReply(call: AciCall, participant: Participant, conversation: Conversation, ms: number) {
  const result = await receiveInConversation(call, participant, conversation, ms);
  if (conversation.conversational) return { fields: { 'CONV-ID': conversation.id }, ...result };
  conversation.client.usage.outcome = result.response;
  // A non-conversational reply cannot be fetched later, so a request that is still queued is removed too.
  if (participant.conversations.has(conversation))
    leaveConversation(call.broker, conversation, participant, 'partnerCancelled');
  return result;
}

export function handleSend(call: AciCall, participant: Participant): CallResult | Promise<CallResult> {
  const { broker, control } = call;
  const ms = waitTime(call);
  const id = String(control['CONV-ID']);
  if (id !== 'NEW' && id !== 'NONE')
    return sendInConversation(call, participant, findConversation(broker, participant, id), ms);

  if (participant.quiesced) throw new AciError('quiesced');
  if (!broker.clients.has(participant) && broker.clients.size >= broker.attributes.clients) {
    throw new AciError('clientLimit');
  }
  broker.clients.add(participant);
  const service = serviceFor(call);
  if (service.internal) return sendToInternalService(call, participant, service);
  try {
    if (inUnit(call)) assertUnitCapacity(broker, service);
    return sendInConversation(call, participant, openConversation(broker, service, participant, id === 'NEW'), ms);
  } finally {
    releaseService(broker, service);
  }
}
