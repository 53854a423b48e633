export type AciErrorKind =
  | 'ok'
  | 'logon'
  | 'endOfConversation'
  | 'serviceUnknown'
  | 'authentication'
  | 'authorization'
  | 'truncation'
  | 'usage'
  | 'busy'
  | 'timeout'
  | 'unreachable'
  | 'security'
  /** Security could not judge the call, which says nothing about the credentials. */
  | 'securityUnavailable'
  | 'configuration'
  | 'brokerInternal'
  | 'stubInternal';

/** The explanation of one error code. A row without a kind takes the kind of its message class. */
export type ErrorRow = readonly [meaning: string, nextStep: string, kind?: AciErrorKind];
