import type { CisRecord } from '@exx/cis';
import type { Communicator } from '../core/communicators.ts';
import type { Broker } from '../core/state.ts';
import { assertCommand, type CommandHandler, type CommandTable, requestedTraceLevel } from './command-table.ts';

function findCommunicator({ communicators }: Broker, { TRANSPORTID }: CisRecord): Communicator {
  const communicator = communicators.find(({ id }) => id === TRANSPORTID);
  assertCommand(communicator, 'noTransport');
  return communicator;
}

function assertAnotherActive({ communicators }: Broker, leaving: Communicator): void {
  const remains = communicators.some((each) => each !== leaving && each.state === 'active');
  assertCommand(remains, 'lastCommunicator');
}

const setTrace: CommandHandler = ({ communicators }, request) => {
  assertCommand(request.TRANSPORTID === 'TCP' || request.TRANSPORTID === 'COM', 'noTransport');
  for (const communicator of communicators) communicator.traceLevel = requestedTraceLevel(request);
};

export const transportCommands: CommandTable = {
  'TRANSPORT TRACE-ON': setTrace,
  'TRANSPORT TRACE-OFF': setTrace,
  'TRANSPORT STATUS'(broker, request) {
    const { id, state, port, sockets } = findCommunicator(broker, request);
    broker.log(`ETBM0114 Communicator ${id} on port ${port} is ${state}, with ${sockets.size} connections`);
  },
  'TRANSPORT SUSPEND'(broker, request) {
    const communicator = findCommunicator(broker, request);
    assertCommand(communicator.state === 'active', 'notActive');
    assertAnotherActive(broker, communicator);
    communicator.state = 'suspended';
  },
  'TRANSPORT RESUME'(broker, request) {
    const communicator = findCommunicator(broker, request);
    assertCommand(communicator.state === 'suspended', 'notSuspended');
    communicator.state = 'active';
  },
  'TRANSPORT STOP'(broker, request) {
    const communicator = findCommunicator(broker, request);
    assertCommand(communicator.state !== 'stopped', 'notActive');
    assertAnotherActive(broker, communicator);
    void communicator.stop(broker.replyMs());
  },
  'TRANSPORT START'(broker, request) {
    const communicator = findCommunicator(broker, request);
    assertCommand(communicator.state === 'stopped', 'notStopped');
    communicator.start().catch((error) => broker.log(`ETBE0103 Communicator ${communicator.id} failed: ${error}`));
  },
};
