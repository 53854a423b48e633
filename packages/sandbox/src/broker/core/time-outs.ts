import { carriesUnits, removeConversation, removeIfFinished } from './conversations.ts';
import { logOff } from './participants.ts';
import type { Broker, Participant } from './state.ts';
import { acceptAgain, finishUnit } from './units-of-work.ts';

/** Seconds that the participant may stay silent: the longest that any of its roles allows. */
export function nonActivitySeconds(broker: Broker, participant: Participant): number {
  const isClient = broker.clients.has(participant) || !participant.services.size;
  let seconds = isClient ? broker.attributes.clientNonActivity : 0;
  for (const { attributes } of participant.services) seconds = Math.max(seconds, attributes.serverNonActivity);
  return seconds;
}

export function applyTimeouts(broker: Broker): void {
  const now = Date.now();
  for (const unit of broker.units.values()) {
    if (unit.postponedUntil && unit.postponedUntil <= now) acceptAgain(broker, unit);
    if (unit.expires > now) continue;
    if (broker.activeUnits.has(unit)) {
      finishUnit(broker, unit, 'TIMEOUT');
      removeIfFinished(broker, unit.conversation);
    } else broker.units.delete(unit.id);
  }
  for (const conversation of broker.conversations.values()) {
    const silent = now - conversation.lastActive > conversation.service.attributes.conversationNonActivity * 1000;
    if (silent && !carriesUnits(conversation)) removeConversation(broker, conversation, 'conversationTimeout');
  }
  for (const participant of broker.participants.values()) {
    const silent = !participant.wait && now - participant.lastActive > nonActivitySeconds(broker, participant) * 1000;
    if (silent) logOff(broker, participant);
  }
}
