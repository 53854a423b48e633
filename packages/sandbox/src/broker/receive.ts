import { findConversation, removeConversation, sidesOf } from './core/conversations.ts';
import { hasMessage, take } from './core/queues.ts';
import { Refusal } from './core/responses.ts';
import { attachNotice, namesOf, servicesOf } from './core/services.ts';
import type { Call, Conversation, Participant, Result, Service } from './core/state.ts';
import { block, waitTime } from './core/waiting.ts';

export function receiveIn({ broker, control }: Call, participant: Participant, conversation: Conversation, ms: number) {
  const [own] = sidesOf(conversation, participant);
  const option = Number(control.OPTION);
  if (hasMessage(own, option)) return take(broker, conversation, own, participant);
  if (own.receiving) throw new Refusal('endOfUnit');
  if (conversation.ended && !own.inbox.length) {
    removeConversation(broker, conversation, conversation.ended);
    throw new Refusal(conversation.ended);
  }
  if (!ms) throw new Refusal('nothingQueued');
  const type = conversation.conversational ? conversation.id : 'NONE';
  return block(participant, { type, address: [], services: [], option, conversation }, ms);
}

function takeNew({ broker, control }: Call, participant: Participant, service: Service): Result | undefined {
  if (service.attachServers.has(participant)) {
    return service.missed && service.pending.size ? attachNotice(service) : undefined;
  }
  // A server may ask for one unit of work ahead of the queue.
  const asked = broker.units.get(String(control.UOWID))?.conversation;
  for (const conversation of asked && service.pending.has(asked) ? [asked] : service.pending) {
    const { server } = conversation;
    if (hasMessage(server, Number(control.OPTION))) return take(broker, conversation, server, participant);
  }
  return undefined;
}

export function receive(call: Call, participant: Participant): Result | Promise<Result> {
  const { broker, control } = call;
  const ms = waitTime(call);
  const type = String(control['CONV-ID']) || 'ANY';
  if (!['NEW', 'OLD', 'ANY'].includes(type)) {
    return receiveIn(call, participant, findConversation(broker, participant, type), ms);
  }

  const option = Number(control.OPTION);
  for (const conversation of type === 'NEW' ? [] : participant.conversations) {
    const [own] = sidesOf(conversation, participant);
    if (hasMessage(own, option)) return take(broker, conversation, own, participant);
  }
  const address = namesOf(control);
  const services = servicesOf(participant, address);
  if (type !== 'OLD') {
    if (participant.quiesced) throw new Refusal('quiesced');
    if (!services.length) throw new Refusal('noServer');
    for (const service of services) {
      const result = takeNew(call, participant, service);
      if (result) return result;
    }
  }
  if (!ms) throw new Refusal('nothingQueued');
  return block(participant, { type, address, services, option }, ms);
}
