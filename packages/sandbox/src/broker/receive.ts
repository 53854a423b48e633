import { findConversation, removeConversation, sidesOf } from './core/conversations.ts';
import { deliverNextMessage, hasMessage } from './core/queues.ts';
import { AciError } from './core/responses.ts';
import { attachNotice, serviceNamesOf, servicesOf } from './core/services.ts';
import type { AciCall, CallResult, Conversation, Participant, Service } from './core/state.ts';
import { blockParticipant, waitTime } from './core/waiting.ts';

export function receiveInConversation(
  { broker, control }: AciCall,
  participant: Participant,
  conversation: Conversation,
  ms: number,
) {
  const [own] = sidesOf(conversation, participant);
  const option = Number(control.OPTION);
  if (hasMessage(own, option)) return deliverNextMessage(broker, conversation, own, participant);
  if (own.receiving) throw new AciError('endOfUnit');
  if (conversation.ended && !own.inbox.length) {
    removeConversation(broker, conversation, conversation.ended);
    throw new AciError(conversation.ended);
  }
  if (!ms) throw new AciError('nothingQueued');
  const type = conversation.conversational ? conversation.id : 'NONE';
  return blockParticipant(participant, { type, address: [], services: [], option, conversation }, ms);
}

function takeNew({ broker, control }: AciCall, participant: Participant, service: Service): CallResult | undefined {
  if (service.attachServers.has(participant)) {
    return service.missed && service.pending.size ? attachNotice(service) : undefined;
  }
  // A server may ask for one unit of work ahead of the queue.
  const asked = broker.units.get(String(control.UOWID))?.conversation;
  for (const conversation of asked && service.pending.has(asked) ? [asked] : service.pending) {
    const { server } = conversation;
    if (hasMessage(server, Number(control.OPTION)))
      return deliverNextMessage(broker, conversation, server, participant);
  }
  return undefined;
}

export function handleReceive(call: AciCall, participant: Participant): CallResult | Promise<CallResult> {
  const { broker, control } = call;
  const ms = waitTime(call);
  const type = String(control['CONV-ID']) || 'ANY';
  if (!['NEW', 'OLD', 'ANY'].includes(type)) {
    return receiveInConversation(call, participant, findConversation(broker, participant, type), ms);
  }

  const option = Number(control.OPTION);
  for (const conversation of type === 'NEW' ? [] : participant.conversations) {
    const [own] = sidesOf(conversation, participant);
    if (hasMessage(own, option)) return deliverNextMessage(broker, conversation, own, participant);
  }
  const address = serviceNamesOf(control);
  const services = servicesOf(participant, address);
  if (type !== 'OLD') {
    if (participant.quiesced) throw new AciError('quiesced');
    if (!services.length) throw new AciError('noServer');
    for (const service of services) {
      const result = takeNew(call, participant, service);
      if (result) return result;
    }
  }
  if (!ms) throw new AciError('nothingQueued');
  return blockParticipant(participant, { type, address, services, option }, ms);
}
