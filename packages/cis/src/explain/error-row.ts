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

/** A code without a kind has that of its class. */
export type ErrorRow = readonly [meaning: string, nextStep: string, kind?: AciErrorKind];
