import { emptyUsage, writeAccountingRecord } from './accounting.ts';
import { findWait, freeBuffer, joinConversation } from './queues.ts';
import { AciError, type ResponseName } from './responses.ts';
import { releaseService } from './services.ts';
import { type Broker, type Conversation, nextId, type Participant, type Service, type Side } from './state.ts';
import { finishUnit, redeliver } from './units-of-work.ts';

export function openConversation(broker: Broker, service: Service, client: Participant, conversational: boolean) {
  if (broker.conversations.size >= broker.attributes.conversations) throw new AciError('conversationLimit');
  if (service.conversations.size >= service.attributes.conversations) throw new AciError('serviceConversationLimit');
  const conversation: Conversation = {
    id: nextId(broker, 'conversation'),
    service,
    conversational,
    client: { inbox: [], usage: emptyUsage() },
    server: { inbox: [], usage: emptyUsage() },
    started: Date.now(),
    busyMs: 0,
    lastActive: Date.now(),
  };
  joinConversation(conversation, conversation.client, client);
  broker.conversations.set(conversation.id, conversation);
  broker.conversationsHigh = Math.max(broker.conversationsHigh, broker.conversations.size);
  service.conversations.add(conversation);
  service.requests++;
  return conversation;
}

export function sidesOf({ client, server }: Conversation, participant: Participant): [own: Side, partner: Side] {
  return server.participant === participant ? [server, client] : [client, server];
}

export function findConversation(broker: Broker, participant: Participant, id: string): Conversation {
  const conversation = broker.conversations.get(id);
  if (!conversation || !participant.conversations.has(conversation)) throw new AciError('unknownConversation');
  return conversation;
}

/** Committed units of work keep their conversation alive without either participant. */
export const carriesUnits = ({ server }: Conversation) =>
  !!server.receiving || !!server.postponed?.size || server.inbox.some(({ unit }) => unit);

/** Ends the conversation for both sides at once, and tells whoever waits on it. */
export function removeConversation(broker: Broker, conversation: Conversation, response: ResponseName): void {
  const { service, client, server } = conversation;
  if (broker.conversations.delete(conversation.id)) writeAccountingRecord(broker, conversation, response);
  service.conversations.delete(conversation);
  service.pending.delete(conversation);
  for (const side of [client, server]) {
    if (side.sending) finishUnit(broker, side.sending, 'BACKEDOUT');
    if (side.receiving) finishUnit(broker, side.receiving, 'DISCARDED');
    for (const message of side.inbox.splice(0)) {
      if (message.unit) finishUnit(broker, message.unit, 'DISCARDED');
      else freeBuffer(broker, conversation, message);
    }
    findWait(conversation, side)?.finish({ response, fields: { 'CONV-ID': conversation.id } });
    side.participant?.conversations.delete(conversation);
  }
  releaseService(broker, service);
}

/** Removes an ended conversation once nobody has anything left to read in it. */
export function removeIfFinished(broker: Broker, conversation: Conversation): void {
  const { ended, client, server } = conversation;
  if (!ended || carriesUnits(conversation)) return;
  const unread = client.participant ? !findWait(conversation, client) : server.inbox.length > 0;
  if (!unread) removeConversation(broker, conversation, ended);
}

/**
 * Takes the participant out of the conversation. Its partner may still read what was sent, and then gets `response`.
 */
export function leaveConversation(
  broker: Broker,
  conversation: Conversation,
  participant: Participant,
  response: ResponseName,
): void {
  const [own] = sidesOf(conversation, participant);
  if (own.sending) finishUnit(broker, own.sending, 'BACKEDOUT');
  participant.conversations.delete(conversation);
  own.participant = undefined;
  const serving = own === conversation.server;
  if (serving && carriesUnits(conversation)) {
    redeliver(broker, conversation, own);
    return;
  }
  conversation.ended ??= response;
  const unwanted = serving ? !conversation.client.participant : response !== 'partnerEnded';
  if (unwanted && !carriesUnits(conversation)) removeConversation(broker, conversation, response);
  else removeIfFinished(broker, conversation);
}
