import type { CisRecord } from '@exx/cis';
import type { Communicator } from '../core/communicators.ts';
import type { Broker } from '../core/state.ts';
import { type CommandTable, demand, type Perform, traceLevelOf } from './command-table.ts';

function named({ communicators }: Broker, { TRANSPORTID }: CisRecord): Communicator {
  const communicator = communicators.find(({ id }) => id === TRANSPORTID);
  demand(communicator, 'noTransport');
  return communicator;
}

function demandAnother({ communicators }: Broker, leaving: Communicator): void {
  const remains = communicators.some((each) => each !== leaving && each.state === 'active');
  demand(remains, 'lastCommunicator');
}

const setTrace: Perform = ({ communicators }, request) => {
  demand(request.TRANSPORTID === 'TCP' || request.TRANSPORTID === 'COM', 'noTransport');
  for (const communicator of communicators) communicator.traceLevel = traceLevelOf(request);
};

export const transportCommands: CommandTable = {
  'TRANSPORT TRACE-ON': setTrace,
  'TRANSPORT TRACE-OFF': setTrace,
  'TRANSPORT STATUS'(broker, request) {
    const { id, state, port, sockets } = named(broker, request);
    broker.log(`ETBM0114 Communicator ${id} on port ${port} is ${state}, with ${sockets.size} connections`);
  },
  'TRANSPORT SUSPEND'(broker, request) {
    const communicator = named(broker, request);
    demand(communicator.state === 'active', 'notActive');
    demandAnother(broker, communicator);
    communicator.state = 'suspended';
  },
  'TRANSPORT RESUME'(broker, request) {
    const communicator = named(broker, request);
    demand(communicator.state === 'suspended', 'notSuspended');
    communicator.state = 'active';
  },
  'TRANSPORT STOP'(broker, request) {
    const communicator = named(broker, request);
    demand(communicator.state !== 'stopped', 'notActive');
    demandAnother(broker, communicator);
    void communicator.stop(broker.replyMs());
  },
  'TRANSPORT START'(broker, request) {
    const communicator = named(broker, request);
    demand(communicator.state === 'stopped', 'notStopped');
    communicator.start().catch((error) => broker.log(`ETBE0103 Communicator ${communicator.id} failed: ${error}`));
  },
};
