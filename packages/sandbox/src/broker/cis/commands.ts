import { type CisRecord, commandCodes, commandDefinitions, commandOptions } from '@exx/cis';
import type { Broker, Participant } from '../core/state.ts';
import { brokerCommands } from './broker-commands.ts';
import { assertCommand, type CommandTable } from './command-table.ts';
import { objectTypeByCode } from './info.ts';
import { answerRequest, replyHeader } from './reply.ts';
import { shutdownCommands } from './shutdown-commands.ts';
import { storeCommands } from './store-commands.ts';
import { transportCommands } from './transport-commands.ts';

const table: CommandTable = { ...brokerCommands, ...shutdownCommands, ...storeCommands, ...transportCommands };

function run(broker: Broker, service: string, request: CisRecord, caller: Participant): void {
  if (request.COMMAND === commandCodes['NO-OPERATION']) return;
  assertCommand(!broker.readOnlyUsers.includes(caller.userId), 'noRights');
  assertCommand(request['OBJECT-TYPE'], 'noObjectType');
  const object = objectTypeByCode(request['OBJECT-TYPE']);
  assertCommand(object, 'objectType');
  const known = commandDefinitions.find(
    (entry) => entry.object === object && commandCodes[entry.command] === request.COMMAND,
  );
  assertCommand(known?.service === service && (known.since ?? 1) <= Number(request.VERSION), 'command');
  const handler = table[`${object} ${known.command}`];
  assertCommand(handler, 'command');
  const option = known.options.find((name) => commandOptions[name] === request.OPTION);
  assertCommand(option, 'option');
  handler(broker, request, caller);
  broker.log(`ETBM0110 Command ${object} ${known.command} performed with option ${option}`);
}

export function answerCommand(broker: Broker, service: string, data: Buffer, caller: Participant): Buffer | undefined {
  broker.counters.commands++;
  return answerRequest(broker, 'COMMAND_REQUEST', data, (request, version) => {
    run(broker, service, request, caller);
    return [replyHeader(version, {})];
  })[0];
}
