import { type CisRecord, commandOptions } from '@exx/cis';
import { removeIfFinished } from '../core/conversations.ts';
import type { Broker } from '../core/state.ts';
import { acceptAgain, finishUnit, isStoreDisconnected } from '../core/units-of-work.ts';
import {
  assertCommand,
  type CommandError,
  type CommandHandler,
  type CommandTable,
  requestedTraceLevel,
} from './command-table.ts';

function unitOf(broker: Broker, { UOWID }: CisRecord, error: CommandError) {
  assertCommand(UOWID, 'selectorNeeded');
  const unit = broker.units.get(String(UOWID));
  assertCommand(unit && !isStoreDisconnected(broker), error);
  return unit;
}

const connect =
  (connected: boolean, error: CommandError): CommandHandler =>
  ({ attributes, store }) => {
    assertCommand(attributes.store && store.connected !== connected, error);
    store.connected = connected;
  };

const setTrace: CommandHandler = ({ attributes, store }, request) => {
  assertCommand(attributes.store, 'storeTrace');
  store.traceLevel = requestedTraceLevel(request);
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
    assertCommand(unit.status !== 'RECEIVED' && unit.status !== 'DELIVERED', 'notPurged');
    finishUnit(broker, unit, 'DISCARDED');
    broker.units.delete(unit.id);
    removeIfFinished(broker, unit.conversation);
  },
  'PSF SET-UOW-STATUS'(broker, request) {
    const unit = unitOf(broker, request, 'unitStatus');
    assertCommand(unit.status === 'POSTPONED', 'unitStatus');
    if (request.OPTION === commandOptions.CANCELLED) finishUnit(broker, unit, 'CANCELLED');
    else acceptAgain(broker, unit);
    removeIfFinished(broker, unit.conversation);
  },
};
