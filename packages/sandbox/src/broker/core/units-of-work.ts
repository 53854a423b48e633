import { uowStatuses } from '@exx/cis';
import { parseDuration } from '@exx/config';
import { freeBuffer, holdBuffer, notifyReceiver } from './queues.ts';
import { AciError } from './responses.ts';
import {
  type AciCall,
  type Broker,
  type Conversation,
  nextId,
  type Participant,
  type Service,
  type Side,
  type Unit,
} from './state.ts';

const NO_STATUS = 255;
const STORE_IN_BROKER = 2;

export const unitControlFields = (unit: Unit) => ({
  'CONV-ID': unit.conversation.id,
  UOWID: unit.id,
  UOWSTATUS: uowStatuses[unit.status] ?? 0,
  USTATUS: unit.userStatus,
});

export const isStoreDisconnected = ({ attributes, store }: Broker) => !!attributes.store && !store.connected;

function traceStore(broker: Broker, { id, status }: Unit): void {
  if (broker.store.traceLevel) broker.log(`ETBD0202 TRACE store: unit ${id} is ${status}`);
}

export function assertUnitCapacity(broker: Broker, service: Service): void {
  if (!broker.store.takesNew) throw new AciError('unitsForbidden');
  if (isStoreDisconnected(broker)) throw new AciError('storeAway');
  const full = service.activeUnits.size >= service.attributes.units;
  if (full || broker.activeUnits.size >= broker.attributes.units) throw new AciError('unitLimit');
}

function beginUnit({ broker, control }: AciCall, conversation: Conversation, sender: Participant, to: Side): Unit {
  const { service } = conversation;
  assertUnitCapacity(broker, service);
  const lifetime = parseDuration(String(control.UWTIME)) || service.attributes.unitLifetime;
  const multiplier = Number(control['UOW-STATUS-PERSIST']) || service.attributes.statusMultiplier;
  const added = parseDuration(String(control['UWSTAT-LIFETIME'])) || service.attributes.statusLifetime;
  const unit: Unit = {
    id: nextId(broker, 'unit'),
    conversation,
    to,
    sender,
    status: 'RECEIVED',
    userStatus: '',
    messages: [],
    attempts: 0,
    persistent: control.STORE ? control.STORE === STORE_IN_BROKER : service.attributes.persistent,
    postponesLeft: service.attributes.postponeAttempts,
    created: Date.now(),
    lifetime,
    statusLifetime: multiplier === NO_STATUS ? 0 : added || multiplier * lifetime,
    expires: Number.POSITIVE_INFINITY,
  };
  broker.units.set(unit.id, unit);
  for (const { activeUnits } of [broker, service]) activeUnits.add(unit);
  return unit;
}

/** Adds the call's message to the side's open unit of work, which it begins if there is none. */
export function addToUnit(
  call: AciCall,
  conversation: Conversation,
  sender: Participant,
  [own, partner]: [Side, Side],
) {
  own.sending ??= beginUnit(call, conversation, sender, partner);
  const unit = own.sending;
  if (unit.messages.length >= conversation.service.attributes.unitMessages) throw new AciError('unitMessageLimit');
  unit.messages.push(holdBuffer(call.broker, conversation, { data: call.data, unit }));
  unit.userStatus = String(call.control.USTATUS || unit.userStatus);
  return unit;
}

export function acceptUnit(broker: Broker, unit: Unit, from: Side): void {
  from.sending = undefined;
  unit.status = 'ACCEPTED';
  unit.committed = Date.now();
  unit.expires = unit.committed + unit.lifetime * 1000;
  enqueue(broker, unit);
}

function enqueue(broker: Broker, unit: Unit): void {
  traceStore(broker, unit);
  unit.to.inbox.push(...unit.messages);
  notifyReceiver(broker, unit.conversation, unit.to);
}

/** Sets a unit aside that its receiver has cancelled, for the service's POSTPONE-DELAY. */
export function postpone(unit: Unit): void {
  const { to, conversation } = unit;
  unit.status = 'POSTPONED';
  unit.postponesLeft--;
  unit.postponedUntil = Date.now() + conversation.service.attributes.postponeDelay * 1000;
  to.receiving = undefined;
  to.inbox = to.inbox.filter((message) => message.unit !== unit);
  to.postponed = new Set(to.postponed).add(unit);
}

export function acceptAgain(broker: Broker, unit: Unit): void {
  unit.to.postponed?.delete(unit);
  unit.postponedUntil = undefined;
  unit.status = 'ACCEPTED';
  enqueue(broker, unit);
}

/** Puts the unit that the side was receiving back at the head of its inbox. */
export function redeliver(broker: Broker, conversation: Conversation, side: Side): void {
  const unit = side.receiving;
  side.receiving = undefined;
  if (unit) {
    unit.status = 'ACCEPTED';
    side.inbox = [...unit.messages, ...side.inbox.filter((message) => message.unit !== unit)];
  }
  if (side.inbox.length) notifyReceiver(broker, conversation, side);
}

/** Gives the unit its last status, which is kept only if it has a status lifetime. */
export function finishUnit(broker: Broker, unit: Unit, status: Unit['status']): void {
  unit.conversation.processed = status === 'PROCESSED';
  const { conversation } = unit;
  if (!broker.activeUnits.delete(unit)) return;
  conversation.service.activeUnits.delete(unit);
  for (const side of [conversation.client, conversation.server]) {
    if (side.sending === unit) side.sending = undefined;
    if (side.receiving === unit) side.receiving = undefined;
  }
  unit.to.inbox = unit.to.inbox.filter((message) => message.unit !== unit);
  if (!conversation.server.inbox.length) conversation.service.pending.delete(conversation);
  for (const message of unit.messages.splice(0)) freeBuffer(broker, conversation, message);
  unit.to.postponed?.delete(unit);
  unit.postponedUntil = undefined;
  unit.status = status;
  traceStore(broker, unit);
  unit.expires = Date.now() + unit.statusLifetime * 1000;
  if (!unit.statusLifetime) broker.units.delete(unit.id);
}
