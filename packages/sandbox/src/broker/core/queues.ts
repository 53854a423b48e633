import { aciOptions, uowStatuses } from '@exx/cis';
import { countMessage } from './accounting.ts';
import { attachNotice, serviceFields } from './services.ts';
import type { Broker, CallResult, Conversation, Participant, QueuedMessage, Side, Unit } from './state.ts';

export const SHORT_BUFFER_SIZE = 2048;
const CONV_STAT = { NEW: 1, OLD: 2, NONE: 3 };
const bufferOf = ({ data }: QueuedMessage) => (data.length > SHORT_BUFFER_SIZE ? 'long' : 'short');

export function holdBuffer(broker: Broker, { service }: Conversation, message: QueuedMessage): QueuedMessage {
  for (const { buffers } of [broker, service]) buffers[bufferOf(message)].add(message);
  return message;
}

export function freeBuffer(broker: Broker, { service }: Conversation, message: QueuedMessage): void {
  for (const { buffers } of [broker, service]) buffers[bufferOf(message)].delete(message);
}

export function joinConversation(conversation: Conversation, side: Side, participant: Participant): void {
  side.participant = side.usage.participant = participant;
  participant.conversations.add(conversation);
  participant.conversationCount++;
}

/** OPTION=SYNC takes only units of work, and OPTION=MSG only plain messages. */
export function hasMessage({ inbox: [next], receiving }: Side, option: number): boolean {
  if (!next || (receiving && next.unit !== receiving)) return false;
  return option !== (next.unit ? aciOptions.MSG : aciOptions.SYNC);
}

function deliverUnit(unit: Unit, message: QueuedMessage, side: Side) {
  if (unit.status === 'ACCEPTED') unit.attempts++;
  unit.status = 'DELIVERED';
  unit.receiver = side.participant;
  side.receiving = unit;
  const [first, last] = [unit.messages[0] === message, unit.messages.at(-1) === message];
  const position = first ? (last ? 'ONLY' : 'FIRST') : last ? 'LAST' : 'MIDDLE';
  return { UOWID: unit.id, UOWSTATUS: uowStatuses[position], USTATUS: unit.userStatus, ADCOUNT: unit.attempts };
}

/** Hands the side's next message to its participant. A pending conversation becomes that server's. */
export function deliverNextMessage(
  broker: Broker,
  conversation: Conversation,
  side: Side,
  participant: Participant,
): CallResult {
  const fresh = !side.participant;
  if (fresh) {
    conversation.service.pending.delete(conversation);
    joinConversation(conversation, side, participant);
  }
  conversation.lastActive = Date.now();
  if (side === conversation.server) participant.lastRequest = conversation.lastRequest;
  const message = side.inbox.shift();
  if (message) countMessage(side.usage.received, message);
  if (message && !message.unit) freeBuffer(broker, conversation, message);
  return {
    data: message?.data,
    fields: {
      ...serviceFields(conversation.service),
      ...(message?.unit && deliverUnit(message.unit, message, side)),
      'CONV-ID': conversation.conversational || fresh ? conversation.id : 'NONE',
      'CONV-STAT': CONV_STAT[conversation.conversational ? (fresh ? 'NEW' : 'OLD') : 'NONE'],
      'CLIENT-UID': (conversation.client.participant ?? message?.unit?.sender)?.userId,
      'USER-DATA': side.userData ?? '',
    },
  };
}

/** The blocked call of the side's participant, if a message in this conversation would answer it. */
export function findWait(conversation: Conversation, { participant }: Side) {
  const wait = participant?.wait;
  if (!wait || wait.conversation) return wait?.conversation === conversation ? wait : undefined;
  return wait.type !== 'NEW' && wait.services.includes(conversation.service) ? wait : undefined;
}

function offerToServers(broker: Broker, conversation: Conversation): void {
  const { service, server } = conversation;
  if (service.pending.has(conversation)) return;
  for (const participant of service.idle) {
    if (!participant.wait || !hasMessage(server, participant.wait.option)) continue;
    participant.wait.finish(deliverNextMessage(broker, conversation, server, participant));
    return;
  }
  service.pending.add(conversation);
  service.occupied++;
  service.missed++;
  const attachServer = [...service.attachServers].find(({ wait }) => wait?.services.includes(service));
  attachServer?.wait?.finish(attachNotice(service));
}

/** Call after adding to an inbox: wakes whoever waits for it, or queues the conversation for a server. */
export function notifyReceiver(broker: Broker, conversation: Conversation, side: Side): void {
  const wait = findWait(conversation, side);
  if (side.participant) {
    if (wait && hasMessage(side, wait.option))
      wait.finish(deliverNextMessage(broker, conversation, side, side.participant));
  } else if (side === conversation.server) offerToServers(broker, conversation);
}
