import { type AciOption, aciOptions } from '@exx/cis';
import { findConversation, leaveConversation, removeIfFinished, sidesOf } from './core/conversations.ts';
import { AciError } from './core/responses.ts';
import type { AciCall, CallResult, Participant, Unit } from './core/state.ts';
import { acceptUnit, finishUnit, postpone, redeliver, unitControlFields } from './core/units-of-work.ts';

type Action = (call: AciCall, unit: Unit, participant: Participant) => void;

/** A unit of work belongs to a user and token, which outlast a logon. */
const isSameUser = (a: Participant | undefined, b: Participant) =>
  a === b || (b.token !== '' && a?.token === b.token && a.userId === b.userId);

function findUnit({ broker, control }: AciCall, participant: Participant): Unit | undefined {
  if (control.OPTION === aciOptions.LAST) {
    return [...broker.units.values()].findLast(({ sender }) => isSameUser(sender, participant));
  }
  if (control.UOWID) {
    const unit = broker.units.get(String(control.UOWID));
    return isSameUser(unit?.sender, participant) || isSameUser(unit?.receiver, participant) ? unit : undefined;
  }
  const [own] = sidesOf(findConversation(broker, participant, String(control['CONV-ID'])), participant);
  return own.receiving ?? own.sending;
}

function assertUnitStatus(condition: boolean): void {
  if (!condition) throw new AciError('unknownUnit');
}

const isReceiving = (unit: Unit, participant: Participant) =>
  unit.status === 'DELIVERED' && unit.receiver === participant;

const commit: Action = ({ broker }, unit, participant) => {
  assertUnitStatus(unit.status === 'RECEIVED' || isReceiving(unit, participant));
  if (unit.status === 'RECEIVED') acceptUnit(broker, unit, sidesOf(unit.conversation, participant)[0]);
  else finishUnit(broker, unit, 'PROCESSED');
};

const actions: Partial<Record<AciOption, Action>> = {
  COMMIT: commit,
  EOC(call, unit, participant) {
    commit(call, unit, participant);
    leaveConversation(call.broker, unit.conversation, participant, 'partnerEnded');
  },
  BACKOUT({ broker }, unit, participant) {
    assertUnitStatus(unit.status === 'RECEIVED' || isReceiving(unit, participant));
    const { conversation, to } = unit;
    if (unit.status === 'RECEIVED') finishUnit(broker, unit, 'BACKEDOUT');
    // A server that backs out gives the conversation up, so that any replica can take it.
    else if (to === conversation.server) leaveConversation(broker, conversation, participant, 'partnerEnded');
    else redeliver(broker, conversation, to);
  },
  CANCEL({ broker }, unit, participant) {
    assertUnitStatus(unit.status === 'ACCEPTED' || isReceiving(unit, participant));
    if (unit.status === 'DELIVERED' && unit.postponesLeft && unit.to === unit.conversation.server) {
      postpone(unit);
      leaveConversation(broker, unit.conversation, participant, 'partnerEnded');
    } else finishUnit(broker, unit, 'CANCELLED');
  },
  DELETE({ broker }, unit) {
    assertUnitStatus(!broker.activeUnits.has(unit));
    broker.units.delete(unit.id);
  },
  SETUSTATUS({ broker, control }, unit) {
    assertUnitStatus(broker.activeUnits.has(unit));
    unit.userStatus = String(control.USTATUS);
  },
  QUERY() {},
  LAST() {},
};

const byCode = new Map<unknown, Action>(
  Object.entries(actions).map(([name, action]) => [aciOptions[name as AciOption], action]),
);

export function handleSyncpoint(call: AciCall, participant: Participant): CallResult {
  const action = byCode.get(call.control.OPTION);
  if (!action) throw new AciError('badCall');
  const unit = findUnit(call, participant);
  if (!unit) throw new AciError('unknownUnit');
  action(call, unit, participant);
  removeIfFinished(call.broker, unit.conversation);
  return { fields: unitControlFields(unit) };
}
