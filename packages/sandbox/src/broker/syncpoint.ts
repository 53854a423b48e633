import { type AciOption, aciOptions } from '@exx/cis';
import { findConversation, leave, settle, sidesOf } from './core/conversations.ts';
import { Refusal } from './core/responses.ts';
import type { Call, Participant, Result, Unit } from './core/state.ts';
import { acceptUnit, finishUnit, postpone, redeliver, unitFields } from './core/units-of-work.ts';

type Action = (call: Call, unit: Unit, participant: Participant) => void;

/** A unit of work belongs to a user and token, which outlast a logon. */
const same = (a: Participant | undefined, b: Participant) =>
  a === b || (b.token !== '' && a?.token === b.token && a.userId === b.userId);

function findUnit({ broker, control }: Call, participant: Participant): Unit | undefined {
  if (control.OPTION === aciOptions.LAST) {
    return [...broker.units.values()].findLast(({ sender }) => same(sender, participant));
  }
  if (control.UOWID) {
    const unit = broker.units.get(String(control.UOWID));
    return same(unit?.sender, participant) || same(unit?.receiver, participant) ? unit : undefined;
  }
  const [own] = sidesOf(findConversation(broker, participant, String(control['CONV-ID'])), participant);
  return own.receiving ?? own.sending;
}

function allowIf(condition: boolean): void {
  if (!condition) throw new Refusal('unknownUnit');
}

const receives = (unit: Unit, participant: Participant) => unit.status === 'DELIVERED' && unit.receiver === participant;

const commit: Action = ({ broker }, unit, participant) => {
  allowIf(unit.status === 'RECEIVED' || receives(unit, participant));
  if (unit.status === 'RECEIVED') acceptUnit(broker, unit, sidesOf(unit.conversation, participant)[0]);
  else finishUnit(broker, unit, 'PROCESSED');
};

const actions: Partial<Record<AciOption, Action>> = {
  COMMIT: commit,
  EOC(call, unit, participant) {
    commit(call, unit, participant);
    leave(call.broker, unit.conversation, participant, 'partnerEnded');
  },
  BACKOUT({ broker }, unit, participant) {
    allowIf(unit.status === 'RECEIVED' || receives(unit, participant));
    const { conversation, to } = unit;
    if (unit.status === 'RECEIVED') finishUnit(broker, unit, 'BACKEDOUT');
    // A server that backs out gives the conversation up, so that any replica can take it.
    else if (to === conversation.server) leave(broker, conversation, participant, 'partnerEnded');
    else redeliver(broker, conversation, to);
  },
  CANCEL({ broker }, unit, participant) {
    allowIf(unit.status === 'ACCEPTED' || receives(unit, participant));
    if (unit.status === 'DELIVERED' && unit.postponesLeft && unit.to === unit.conversation.server) {
      postpone(unit);
      leave(broker, unit.conversation, participant, 'partnerEnded');
    } else finishUnit(broker, unit, 'CANCELLED');
  },
  DELETE({ broker }, unit) {
    allowIf(!broker.activeUnits.has(unit));
    broker.units.delete(unit.id);
  },
  SETUSTATUS({ broker, control }, unit) {
    allowIf(broker.activeUnits.has(unit));
    unit.userStatus = String(control.USTATUS);
  },
  QUERY() {},
  LAST() {},
};

const byCode = new Map<unknown, Action>(
  Object.entries(actions).map(([name, action]) => [aciOptions[name as AciOption], action]),
);

export function syncpoint(call: Call, participant: Participant): Result {
  const action = byCode.get(call.control.OPTION);
  if (!action) throw new Refusal('badCall');
  const unit = findUnit(call, participant);
  if (!unit) throw new Refusal('unknownUnit');
  action(call, unit, participant);
  settle(call.broker, unit.conversation);
  return { fields: unitFields(unit) };
}
