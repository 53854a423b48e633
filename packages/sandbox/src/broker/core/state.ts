import type { CisRecord, ObjectType, uowStatuses, Values } from '@exx/cis';
import type { RpcRequest } from '../../shared/rpc-request.ts';
import type { Attributes, ServiceAttributes } from './attributes.ts';
import type { Communicator } from './communicators.ts';
import { ACCOUNTING_BYTES, type LogFilter, SizeLimitedLog } from './log-files.ts';
import type { ResponseName } from './responses.ts';

/** A set that remembers its high-water mark. */
export class HighWaterSet<T> extends Set<T> {
  high = 0;

  override add(item: T): this {
    super.add(item);
    this.high = Math.max(this.high, this.size);
    return this;
  }
}

export interface Connection {
  participants: Map<string, Participant>;
  /** Users that were shut down between two calls, and hear of it at the next. */
  shutDown: Set<string>;
}

export interface AciCall {
  broker: Broker;
  connection: Connection;
  control: CisRecord;
  data: Buffer;
  /** When the call began, by `performance.now()`. */
  started: number;
}

export interface CallResult {
  response?: ResponseName;
  text?: string;
  data?: Buffer;
  fields?: Values<'ETBCB'>;
}

export interface Wait {
  /** NEW, ANY, OLD, NONE or a conversation id. */
  type: string;
  /** SERVER-CLASS, SERVER-NAME and SERVICE as the caller gave them. */
  address: string[];
  services: Service[];
  option: number;
  conversation?: Conversation;
}

export interface Participant {
  seqno: number;
  userId: string;
  token: string;
  securityToken: string;
  processId: string | undefined;
  threadId: string | undefined;
  /** The last RPC request that it sent or received. */
  lastRequest?: RpcRequest | undefined;
  connection: Connection;
  created: number;
  lastActive: number;
  quiesced: boolean;
  services: Set<Service>;
  conversations: Set<Conversation>;
  conversationCount: number;
  waited: Record<'new' | 'old', { count: number; ms: number }>;
  wait?: Wait & { finish(result: CallResult): void };
}

export interface Service {
  address: string;
  names: string[];
  attributes: ServiceAttributes;
  internal: boolean;
  /** The registered servers, including attach servers. */
  servers: Set<Participant>;
  attachServers: Set<Participant>;
  /** Servers that wait for a new conversation, longest first. */
  idle: Set<Participant>;
  conversations: HighWaterSet<Conversation>;
  pending: HighWaterSet<Conversation>;
  buffers: Record<'short' | 'long', HighWaterSet<QueuedMessage>>;
  activeUnits: Set<Unit>;
  requests: number;
  clientWaits: number;
  occupied: number;
  /** Requests that found no idle server since an attach server was last told. */
  missed: number;
}

export interface QueuedMessage {
  data: Buffer;
  unit?: Unit;
}

/** One side's part of an accounting record, which is kept after the participant has left. */
export interface SideUsage {
  participant?: Participant;
  sent: MessageCounts;
  received: MessageCounts;
  /** The response that this side got, if it differs from the one that ended the conversation. */
  outcome?: ResponseName | undefined;
}

export type MessageCounts = Record<'bytes' | 'messages' | 'units', number>;

export interface Side {
  usage: SideUsage;
  participant?: Participant;
  inbox: QueuedMessage[];
  userData?: string;
  /** The units of work that this side has not yet committed. */
  sending?: Unit;
  receiving?: Unit;
  postponed?: Set<Unit>;
}

export interface Conversation {
  id: string;
  service: Service;
  conversational: boolean;
  client: Side;
  server: Side;
  lastActive: number;
  started: number;
  /** The time that the broker spent in this conversation's SEND calls. */
  busyMs: number;
  /** Whether the last unit of work to finish was processed. */
  processed?: boolean;
  firstRequest?: RpcRequest | undefined;
  /** The client's last RPC request. */
  lastRequest?: RpcRequest;
  /** The response that the remaining side gets after its last message. It is set once the other side has left. */
  ended?: ResponseName;
}

export interface Unit {
  id: string;
  conversation: Conversation;
  to: Side;
  sender: Participant;
  receiver?: Participant;
  status: keyof typeof uowStatuses;
  userStatus: string;
  messages: QueuedMessage[];
  attempts: number;
  persistent: boolean;
  postponesLeft: number;
  /** When a postponed unit is accepted again. */
  postponedUntil?: number | undefined;
  created: number;
  committed?: number;
  lifetime: number;
  statusLifetime: number;
  /** When the unit times out or, once it is finished, its status is forgotten. */
  expires: number;
}

export interface ParticipantHost {
  hostName: string;
  ipAddress: string;
  /** The PROCESS-ID to report instead of the real one. */
  processId?: string;
}

export interface BrokerSetup {
  attributes: Attributes;
  cisVersion: number;
  recordPadding: number | Partial<Record<ObjectType, number>>;
  recordPaddingSince: number;
  keepsDeadServers: boolean;
  securityDown(): boolean;
  participantHost: ((userId: string) => ParticipantHost | undefined) | undefined;
  readOnlyUsers: string[];
  users: Map<string, string> | undefined;
  guardedUsers: Map<string, string>;
  files: { attributes: string; log: string } | undefined;
  log(line: string): void;
  shutDown(): void;
  /** How long to wait for a reply to be sent before closing its connection. */
  replyMs(): number;
}

export function createBroker(settings: BrokerSetup) {
  const { attributes, files } = settings;
  const logFile = (ending: string, limit: number) =>
    new SizeLimitedLog(files && files.log.replace(/ETB\.LOG$/, attributes.name).replace(/\.log$/, '') + ending, limit);
  return {
    ...settings,
    started: Date.now(),
    communicators: [] as Communicator[],
    traceLevel: attributes.traceLevel,
    traceBuffer: [] as string[],
    trapError: attributes.trapError,
    dynamicWorkers: attributes.dynamicWorkers,
    accounting: { enabled: attributes.accounting, file: logFile('.csv', ACCOUNTING_BYTES).resume() },
    commandLog: {
      enabled: attributes.commandLog,
      filters: new Map<string, LogFilter>(),
      open: logFile('.cmdlog1', attributes.commandLogBytes),
      closed: logFile('.cmdlog2', attributes.commandLogBytes),
      switches: { size: 0, command: 0 },
    },
    store: { connected: !!attributes.store, takesNew: attributes.newUnits, traceLevel: 0 },
    security: { traceLevel: 0, cached: new Set<string>() },
    lastId: { participant: 0, conversation: 0, unit: 0, message: 0 },
    counters: { calls: 0, infoRequests: 0, commands: 0, logons: 0, failedLogons: 0, busyMs: 0, counterStart: 0 },
    connections: new Set<Connection>(),
    participants: new Map<number, Participant>(),
    byToken: new Map<string, Participant>(),
    clients: new HighWaterSet<Participant>(),
    servers: new HighWaterSet<Participant>(),
    services: new Map<string, Service>(),
    conversations: new Map<string, Conversation>(),
    conversationsHigh: 0,
    buffers: { short: new HighWaterSet<QueuedMessage>(), long: new HighWaterSet<QueuedMessage>() },
    units: new Map<string, Unit>(),
    activeUnits: new Set<Unit>(),
  };
}

export type Broker = ReturnType<typeof createBroker>;

export const nextId = (broker: Broker, kind: 'conversation' | 'unit' | 'message') =>
  `1${String(++broker.lastId[kind]).padStart(15, '0')}`;
