/** The ACI codes that the sandbox broker answers with, and its own words for them. */
export const responses = {
  unknownConversation: ['00030003', 'No such conversation'],
  partnerEnded: ['00030005', 'The partner ended the conversation'],
  partnerLeft: ['00030010', 'The partner has left the broker'],
  partnerCancelled: ['00030011', 'The partner cancelled'],
  conversationTimeout: ['00030073', 'The conversation timed out'],
  noServer: ['00070007', 'Service not registered'],
  securityDown: ['00080001', 'Security system not active'],
  unknownUser: ['00080002', 'Unknown user'],
  wrongPassword: ['00080003', 'Wrong password'],
  wrongSecurityToken: ['00080352', 'Security token does not match'],
  attachWanted: ['00100022', 'Another server is needed'],
  shutDown: ['00100050', 'Shut down by command (IMMED)'],
  quiesced: ['00100051', 'Shut down by command (QUIESCE)'],
  badWait: ['00200031', 'Invalid time value'],
  truncated: ['00200094', 'Message cut at RECEIVE-LENGTH'],
  logonNeeded: ['00200134', 'LOGON required'],
  badCall: ['00200208', 'Invalid control block'],
  tooLong: ['00200218', 'RECEIVE-LENGTH is above MAX-MESSAGE-LENGTH'],
  needsNone: ['00200252', 'CONV-ID must be NONE'],
  needsNew: ['00200267', 'CONV-ID must be NEW'],
  clientLimit: ['00210015', 'NUM-CLIENT reached'],
  serverLimit: ['00210018', 'SERVER-LIMIT or NUM-SERVER reached'],
  undefinedService: ['00210043', 'Service not in the attribute file'],
  serviceConversationLimit: ['00370041', 'CONV-LIMIT reached'],
  callInProgress: ['00370197', 'User and token are in another call'],
  conversationLimit: ['00370230', 'NUM-CONVERSATION reached'],
  unitMessageLimit: ['00370364', 'MAX-MESSAGES-IN-UOW reached'],
  unitLimit: ['00370365', 'MAX-UOWS reached'],
  unitsForbidden: ['00370365', 'New units of work are forbidden'],
  storeAway: ['00370365', 'The persistent store is disconnected'],
  nothingQueued: ['00740009', 'No message'],
  waitTimeout: ['00740074', 'Wait timeout'],
  endOfUnit: ['00740301', 'End of the unit of work'],
  unknownUnit: ['00780305', 'No such unit of work in this status'],
} as const;

export type ResponseName = keyof typeof responses;

export class AciError extends Error {
  constructor(readonly response: ResponseName) {
    super(responses[response][1]);
  }
}
