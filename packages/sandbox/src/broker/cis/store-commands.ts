import { type CisRecord, commandOptions } from '@exx/cis';
import { settle } from '../core/conversations.ts';
import type { Broker } from '../core/state.ts';
import { acceptAgain, finishUnit, storeIsAway } from '../core/units-of-work.ts';
import { type CommandError, type CommandTable, demand, type Perform, traceLevelOf } from './command-table.ts';

function unitOf(broker: Broker, { UOWID }: CisRecord, error: CommandError) {
  demand(UOWID, 'selectorNeeded');
  const unit = broker.units.get(String(UOWID));
  demand(unit && !storeIsAway(broker), error);
  return unit;
}

const connect =
  (connected: boolean, error: CommandError): Perform =>
  ({ attributes, store }) => {
    demand(attributes.store && store.connected !== connected, error);
    store.connected = connected;
  };

const setTrace: Perform = ({ attributes, store }, request) => {
  demand(attributes.store, 'storeTrace');
  store.traceLevel = traceLevelOf(request);
};

export const storeCommands: CommandTable = {
  'PSF TRACE-ON': setTrace,
  'PSF TRACE-OFF': setTrace,
  'PSF CONNECT-PSTORE': connect(true, 'connectStore'),
  'PSF DISCONNECT-PSTORE': connect(false, 'disconnectStore'),
  'PSF ALLOW-NEWUOWMSGS'({ store }) {
    store.takesNew = true;
  },
  'PSF FORBID-NEWUOWMSGS'({ store }) {
    store.takesNew = false;
  },
  'PSF PURGE'(broker, request) {
    const unit = unitOf(broker, request, 'notPurged');
    // A unit that a participant is still sending or receiving cannot be purged.
    demand(unit.status !== 'RECEIVED' && unit.status !== 'DELIVERED', 'notPurged');
    finishUnit(broker, unit, 'DISCARDED');
    broker.units.delete(unit.id);
    settle(broker, unit.conversation);
  },
  'PSF SET-UOW-STATUS'(broker, request) {
    const unit = unitOf(broker, request, 'unitStatus');
    demand(unit.status === 'POSTPONED', 'unitStatus');
    if (request.OPTION === commandOptions.CANCELLED) finishUnit(broker, unit, 'CANCELLED');
    else acceptAgain(broker, unit);
    settle(broker, unit.conversation);
  },
};
