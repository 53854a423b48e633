import { type } from 'node:os';
import { type AccountingKey, accountingColumns } from '@exx/cis';
import { PRODUCT_VERSION } from '../../shared/product.ts';
import { type ResponseName, responses } from './responses.ts';
import type { Broker, Conversation, MessageCounts, QueuedMessage, SideUsage } from './state.ts';

type AccountingRow = Partial<Record<AccountingKey, string | number | undefined>>;

const TCP = 2;

export const emptyUsage = (): SideUsage => ({
  sent: { bytes: 0, messages: 0, units: 0 },
  received: { bytes: 0, messages: 0, units: 0 },
});

export function countMessage(traffic: MessageCounts, message: QueuedMessage): void {
  traffic.bytes += message.data.length;
  traffic.messages++;
  if (message.unit?.messages[0] === message) traffic.units++;
}

/** Formats a time as YYYYMMDDHHMMSS in the local zone. */
const localTime = (at: number) =>
  new Date(at - new Date(at).getTimezoneOffset() * 60_000).toISOString().replace(/\D/g, '').slice(0, 14);

function sideFields(side: 'client' | 'server', conversation: Conversation, response: ResponseName): AccountingRow {
  const { participant, sent, received, outcome = response } = conversation[side].usage;
  const request = side === 'client' || sent.messages ? conversation.firstRequest : undefined;
  // A sender that leaves before its unit of work is processed still counts as a normal completion.
  const normal = outcome === 'partnerEnded' || (outcome === 'partnerLeft' && conversation.processed);
  const fields = {
    UserId: participant?.userId,
    Token: participant?.token,
    PhysicalId: participant?.seqno,
    CommunicationType: participant ? TCP : 0,
    Requests: sent.messages,
    SentBytes: sent.bytes,
    ReceivedBytes: received.bytes,
    SentMessages: sent.messages,
    ReceivedMessages: received.messages,
    SentUows: sent.units,
    ReceivedUows: received.units,
    CompletionCode: normal ? 0 : Number(responses[outcome][0]),
    CredentialsType: 0,
    RpcLibrary: request?.library,
    RpcProgram: request?.program,
    Ipv4Address: participant && '127.0.0.1',
  };
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [side + name, value]));
}

/** Writes the record of a conversation that has ended with `response`. */
export function writeAccountingRecord(broker: Broker, conversation: Conversation, response: ResponseName): void {
  const { accounting, attributes } = broker;
  if (!accounting.enabled || conversation.service.internal) return;
  const [serverClass, serverName, serviceName] = conversation.service.names;
  const now = localTime(Date.now());
  const row: AccountingRow = {
    writeTime: now,
    brokerId: attributes.name,
    brokerVersion: PRODUCT_VERSION,
    platform: type(),
    brokerStartTime: localTime(broker.started),
    recordType: 'C',
    ...sideFields('client', conversation, response),
    ...sideFields('server', conversation, response),
    conversationId: conversation.id,
    serverClass,
    serverName,
    serviceName,
    nonConversational: conversation.conversational ? '' : 'N',
    startTime: localTime(conversation.started),
    endTime: now,
    cpuMicroseconds: Math.round(conversation.busyMs * 1000),
  };
  const separator = attributes.accountingSeparator;
  // A name must not be able to add a column or a row.
  const cell = (value: AccountingRow[AccountingKey] = '') =>
    String(value)
      .replaceAll(separator, '_')
      .replace(/["\r\n]/g, '_');
  const columns = accountingColumns(attributes.accountingVersion);
  accounting.file.write(columns.map(({ key }) => cell(row[key])).join(separator));
}
