import { type CisRecord, type CommandName, commandOptions, type ObjectType } from '@exx/cis';
import type { Broker, Participant } from '../core/state.ts';
import { CisReplyError } from './reply.ts';

export type CommandHandler = (broker: Broker, request: CisRecord, caller: Participant) => unknown;
/** Options and the service to call are checked against `combinations` before an entry runs. */
export type CommandTable = Partial<Record<`${ObjectType} ${CommandName}`, CommandHandler>>;

const errors = {
  noObjectType: 3,
  objectType: 5,
  noRights: 20,
  command: 21,
  option: 22,
  notServer: 23,
  noParticipant: 24,
  notPurged: 25,
  ambiguousUser: 26,
  userNeeded: 30,
  ambiguousService: 31,
  selectorNeeded: 33,
  addFilter: 34,
  removeFilter: 35,
  enableFilter: 36,
  disableFilter: 37,
  switchLog: 38,
  securityTrace: 39,
  storeTrace: 40,
  enableLog: 41,
  disableLog: 42,
  connectStore: 43,
  disconnectStore: 44,
  resetUser: 49,
  serviceNeeded: 51,
  noService: 52,
  conversationNeeded: 53,
  noConversation: 54,
  messagesOnly: 56,
  ownConversation: 58,
  noTransport: 60,
  lastCommunicator: 62,
  notSuspended: 64,
  notStopped: 65,
  notActive: 66,
  enableWorkers: 67,
  disableWorkers: 68,
  flush: 70,
  unitStatus: 74,
};
export type CommandError = keyof typeof errors;

export function assertCommand(condition: unknown, otherwise: CommandError): asserts condition {
  if (!condition) throw new CisReplyError(errors[otherwise]);
}

/** The trace level that a command's option stands for. It is 0 for TRACE-OFF, which has no option. */
export const requestedTraceLevel = ({ OPTION }: CisRecord) =>
  OPTION ? Number(OPTION) - commandOptions.TR_LEVEL1 + 1 : 0;
