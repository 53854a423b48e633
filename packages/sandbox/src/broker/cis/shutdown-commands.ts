import { type CisRecord, commandOptions } from '@exx/cis';
import { carriesUnits, removeConversation } from '../core/conversations.ts';
import { hostOf, shutDownParticipant } from '../core/participants.ts';
import { serviceNamesOf } from '../core/services.ts';
import type { Broker, Participant } from '../core/state.ts';
import { assertCommand, type CommandTable } from './command-table.ts';
import { isSet, matchesSelector, userSelection } from './selection.ts';

function oneParticipant(broker: Broker, request: CisRecord, selectors: string[]): Participant {
  const selected = selectors.some((field) => isSet(request[field]));
  assertCommand(selected, 'userNeeded');
  const [participant, another] = [...broker.participants.values()].filter(userSelection(request));
  assertCommand(participant, 'noParticipant');
  assertCommand(!another, 'ambiguousUser');
  return participant;
}

function participantsOfProcess(broker: Broker, request: CisRecord): Participant[] {
  const found = [...broker.participants.values()].filter((participant) => {
    const { hostName, processId } = hostOf(broker, participant);
    const inProcess = hostName === request['HOST-NAME'] && processId === request['PROCESS-ID'];
    return inProcess && matchesSelector(request['THREAD-ID'], participant.threadId);
  });
  assertCommand(found.length, 'noParticipant');
  return found;
}

const shutDown = (broker: Broker, participant: Participant, request: CisRecord) =>
  shutDownParticipant(broker, participant, request.OPTION === commandOptions.IMMED);

export const shutdownCommands: CommandTable = {
  'BROKER SHUTDOWN': (broker) => broker.shutDown(),
  'CONVERSATION SHUTDOWN'(broker, { CONVID }, caller) {
    assertCommand(CONVID, 'conversationNeeded');
    const conversation = broker.conversations.get(String(CONVID));
    assertCommand(conversation, 'noConversation');
    assertCommand(!conversation.service.internal || !caller.conversations.has(conversation), 'ownConversation');
    assertCommand(!carriesUnits(conversation) && !conversation.client.sending, 'messagesOnly');
    removeConversation(broker, conversation, 'partnerCancelled');
  },
  'PARTICIPANT SHUTDOWN'(broker, request) {
    const chosen = request['PROCESS-ID']
      ? participantsOfProcess(broker, request)
      : [oneParticipant(broker, request, ['SEQNO', 'P-USER-ID', 'UID', 'TOKEN'])];
    for (const participant of chosen) shutDown(broker, participant, request);
  },
  'SERVER SHUTDOWN'(broker, request) {
    const server = oneParticipant(broker, request, ['SEQNO', 'P-USER-ID']);
    assertCommand(broker.servers.has(server), 'notServer');
    shutDown(broker, server, request);
  },
  'SERVICE SHUTDOWN'(broker, request) {
    const names = serviceNamesOf(request);
    assertCommand(!names.includes(''), 'serviceNeeded');
    assertCommand(!names.includes('*'), 'ambiguousService');
    const service = broker.services.get(names.join('/'));
    assertCommand(service && !service.internal, 'noService');
    for (const server of [...service.servers]) {
      if (!request['EXCLUDE-ATTACH-SERVERS'] || !service.attachServers.has(server)) shutDown(broker, server, request);
    }
  },
};
