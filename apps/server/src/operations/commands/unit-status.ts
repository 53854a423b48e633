import { type CisRecord, uowStatuses } from '@exx/cis';
import type { UnitAction } from '@exx/contract';
import { conflict } from '../../platform/errors/refusal.ts';

interface Status {
  meaning: string;
  actions: UnitAction[];
  counts?: 'backlog' | 'failed';
}

/**
 * No action is allowed on a unit that a sender or receiver is working on. CIS can change the status of postponed units
 * only.
 */
export const statuses = {
  RECEIVED: {
    actions: [],
    meaning:
      'The sender has not committed it yet. A commit makes it ACCEPTED; a back-out or a conversation time-out makes it BACKEDOUT.',
  },
  ACCEPTED: {
    counts: 'backlog',
    actions: ['purge'],
    meaning:
      'Committed, and waiting for a server. It becomes DELIVERED when one receives it, or TIMEOUT when its lifetime ends. Only a persistent unit survives a broker restart.',
  },
  DELIVERED: {
    counts: 'backlog',
    actions: [],
    meaning:
      'A server is working on it. Its commit makes it PROCESSED, its cancel CANCELLED, and its back-out ACCEPTED again.',
  },
  POSTPONED: {
    counts: 'backlog',
    actions: ['accept', 'cancel', 'purge'],
    meaning:
      'A server has put it off, and nobody can receive it. It becomes ACCEPTED after the delay, unless it is cancelled or its lifetime ends.',
  },
  PROCESSED: {
    actions: ['purge'],
    meaning: 'The server has committed it. This is final; only its status is kept, for the status lifetime.',
  },
  CANCELLED: {
    counts: 'failed',
    actions: ['purge'],
    meaning:
      'Cancelled, usually by a server that failed and left its error code in the user status. This is final: it must be sent anew.',
  },
  TIMEOUT: {
    counts: 'failed',
    actions: ['purge'],
    meaning: 'Its lifetime ended before a server processed it. This is final: it must be sent anew.',
  },
  DISCARDED: {
    counts: 'failed',
    actions: ['purge'],
    meaning: 'It was not persistent, and was lost in a broker restart. This is final: it must be sent anew.',
  },
  BACKEDOUT: {
    actions: ['purge'],
    meaning:
      'It was never committed: the sender backed it out or timed out, or the broker restarted. No server saw it.',
  },
  UNKNOWN: { actions: [], meaning: 'The broker gave a status number that is not published.' },
} satisfies Record<string, Status>;
type StatusName = keyof typeof statuses;

export const statusRule = (name: StatusName): Status => statuses[name];

const names = Object.keys(statuses) as StatusName[];

/** The status number of POSTPONED is not published, so such a unit is recognised by its TIME-BACK-TO-ACCEPTED. */
export function statusOf(unit: CisRecord): StatusName {
  const named = names.find((name) => name !== 'UNKNOWN' && uowStatuses[name] === unit.UWSTATUS);
  return named ?? (unit['TIME-BACK-TO-ACCEPTED'] ? 'POSTPONED' : 'UNKNOWN');
}

export function unitAddress(unit: CisRecord): string {
  const side = unit.RECVRSERVICE ? 'RECVR' : 'SENDER';
  return ['CLASS', 'SERVER', 'SERVICE'].map((part) => unit[side + part]).join('/');
}

export const statusesThatForbid = (action: UnitAction) =>
  names.flatMap((name) =>
    name === 'UNKNOWN' || statusRule(name).actions.includes(action) ? [] : (uowStatuses[name] ?? []),
  );

const PAST_PARTICIPLES = { purge: 'purged', accept: 'accepted again', cancel: 'cancelled' };

export function refuseTransition(unit: CisRecord, action: UnitAction): void {
  const status = statusOf(unit);
  if (!statusRule(status).actions.includes(action)) {
    throw conflict(`A unit of work that is ${status} cannot be ${PAST_PARTICIPLES[action]}.`);
  }
}
