/**
 * The columns of an accounting file on UNIX and Windows, in order, with the ACCOUNTING-VERSION that adds each.
 * Times are the broker's local `YYYYMMDDHHMMSS`. docs/operating/accounting.md says what is unconfirmed.
 */
const COLUMNS = [
  { key: 'writeTime', title: 'Record Write Time', version: 1 },
  { key: 'brokerId', title: 'EntireX Broker ID', version: 1 },
  { key: 'brokerVersion', title: 'EntireX Version', version: 1 },
  { key: 'platform', title: 'Platform of Operation', version: 1 },
  { key: 'brokerStartTime', title: 'EntireX Start Time', version: 1 },
  { key: 'recordType', title: 'Accounting Record Type', version: 1 },
  { key: 'clientUserId', title: 'Client User ID', version: 1 },
  { key: 'clientToken', title: 'Client Token', version: 1 },
  { key: 'clientPhysicalId', title: 'Client Physical ID', version: 1 },
  { key: 'clientCommunicationType', title: 'Client Communication Type', version: 1 },
  { key: 'clientRequests', title: 'Client Requests Made', version: 1 },
  { key: 'clientSentBytes', title: 'Client Sent Bytes', version: 1 },
  { key: 'clientReceivedBytes', title: 'Client Received Bytes', version: 1 },
  { key: 'clientSentMessages', title: 'Client Sent Messages', version: 1 },
  { key: 'clientReceivedMessages', title: 'Client Received Messages', version: 1 },
  { key: 'clientSentUows', title: 'Client Sent UOWs', version: 1 },
  { key: 'clientReceivedUows', title: 'Client UOWs Received', version: 1 },
  { key: 'clientCompletionCode', title: 'Client Completion Code', version: 1 },
  { key: 'serverUserId', title: 'Server User ID', version: 1 },
  { key: 'serverToken', title: 'Server Token', version: 1 },
  { key: 'serverPhysicalId', title: 'Server Physical ID', version: 1 },
  { key: 'serverCommunicationType', title: 'Server Communication Type', version: 1 },
  { key: 'serverRequests', title: 'Server Requests Made', version: 1 },
  { key: 'serverSentBytes', title: 'Server Sent Bytes', version: 1 },
  { key: 'serverReceivedBytes', title: 'Server Received Bytes', version: 1 },
  { key: 'serverSentMessages', title: 'Server Sent Messages', version: 1 },
  { key: 'serverReceivedMessages', title: 'Server Received Messages', version: 1 },
  { key: 'serverSentUows', title: 'Server Sent UOWs', version: 1 },
  { key: 'serverReceivedUows', title: 'Server Received UOWs', version: 1 },
  { key: 'serverCompletionCode', title: 'Server Completion Code', version: 1 },
  { key: 'conversationId', title: 'Conversation ID', version: 1 },
  { key: 'serverClass', title: 'Server Class', version: 1 },
  { key: 'serverName', title: 'Server Name', version: 1 },
  { key: 'serviceName', title: 'Service Name', version: 1 },
  { key: 'nonConversational', title: 'CID=NONE Indicator', version: 1 },
  { key: 'restarted', title: 'Restarted Indicator', version: 1 },
  { key: 'startTime', title: 'Conversation Start Time', version: 1 },
  { key: 'endTime', title: 'Conversation End Time', version: 1 },
  { key: 'cpuMicroseconds', title: 'Conversation CPU Time', version: 1 },
  { key: 'clientSecurityIdentity', title: 'Client Security Identity', version: 2 },
  { key: 'clientApplicationNode', title: 'Client Application Node', version: 2 },
  { key: 'clientApplicationType', title: 'Client Application Type', version: 2 },
  { key: 'clientApplicationName', title: 'Client Application Name', version: 2 },
  { key: 'clientCredentialsType', title: 'Client Credentials Type', version: 2 },
  { key: 'serverSecurityIdentity', title: 'Server Security Identity', version: 2 },
  { key: 'serverApplicationNode', title: 'Server Application Node', version: 2 },
  { key: 'serverApplicationType', title: 'Server Application Type', version: 2 },
  { key: 'serverApplicationName', title: 'Server Application Name', version: 2 },
  { key: 'serverCredentialsType', title: 'Server Credentials Type', version: 2 },
  { key: 'clientRpcLibrary', title: 'Client RPC Library', version: 3 },
  { key: 'clientRpcProgram', title: 'Client RPC Program', version: 3 },
  { key: 'serverRpcLibrary', title: 'Server RPC Library', version: 3 },
  { key: 'serverRpcProgram', title: 'Server RPC Program', version: 3 },
  { key: 'clientIpv4Address', title: 'Client IPv4 Address', version: 4 },
  { key: 'serverIpv4Address', title: 'Server IPv4 Address', version: 4 },
  { key: 'clientApplicationVersion', title: 'Client Application Version', version: 4 },
  { key: 'serverApplicationVersion', title: 'Server Application Version', version: 4 },
  { key: 'clientIpv6Address', title: 'Client IPv6 Address', version: 5 },
  { key: 'serverIpv6Address', title: 'Server IPv6 Address', version: 5 },
] as const;

export type AccountingColumn = (typeof COLUMNS)[number];
export type AccountingKey = AccountingColumn['key'];

export const NEWEST_ACCOUNTING_VERSION = 5;

export const accountingColumns = (version: number): AccountingColumn[] =>
  COLUMNS.filter((column) => column.version <= version);
