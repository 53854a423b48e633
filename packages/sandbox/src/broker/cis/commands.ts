import { type CisRecord, combinations, commandOptions, commands } from '@exx/cis';
import type { Broker, Participant } from '../core/state.ts';
import { brokerCommands } from './broker-commands.ts';
import { type CommandTable, demand } from './command-table.ts';
import { objectTypeOf } from './info.ts';
import { answer, header } from './reply.ts';
import { shutdownCommands } from './shutdown-commands.ts';
import { storeCommands } from './store-commands.ts';
import { transportCommands } from './transport-commands.ts';

const table: CommandTable = { ...brokerCommands, ...shutdownCommands, ...storeCommands, ...transportCommands };

function run(broker: Broker, service: string, request: CisRecord, caller: Participant): void {
  if (request.COMMAND === commands['NO-OPERATION']) return;
  demand(!broker.readOnlyUsers.includes(caller.userId), 'noRights');
  demand(request['OBJECT-TYPE'], 'noObjectType');
  const object = objectTypeOf(request['OBJECT-TYPE']);
  demand(object, 'objectType');
  const known = combinations.find((entry) => entry.object === object && commands[entry.command] === request.COMMAND);
  demand(known?.service === service && (known.since ?? 1) <= Number(request.VERSION), 'command');
  const perform = table[`${object} ${known.command}`];
  demand(perform, 'command');
  const option = known.options.find((name) => commandOptions[name] === request.OPTION);
  demand(option, 'option');
  perform(broker, request, caller);
  broker.log(`ETBM0110 Command ${object} ${known.command} performed with option ${option}`);
}

export function runCommand(broker: Broker, service: string, data: Buffer, caller: Participant): Buffer | undefined {
  broker.counters.commands++;
  return answer(broker, 'COMMAND_REQUEST', data, (request, version) => {
    run(broker, service, request, caller);
    return [header(version, {})];
  })[0];
}
