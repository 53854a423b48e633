import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { encodeFrame, type Frame, FrameReader, NEWEST_VERSION, type ObjectType } from '@exx/cis';
import { handleAciCall } from './aci.ts';
import { readAttributes } from './core/attributes.ts';
import { Communicator } from './core/communicators.ts';
import { disconnect } from './core/participants.ts';
import { addService } from './core/services.ts';
import { type Broker, type Connection, createBroker, type ParticipantHost } from './core/state.ts';
import { applyTimeouts } from './core/time-outs.ts';

export interface BrokerOptions {
  /** An attribute file's content. By default every service of class RPC is defined. */
  attributes?: string | Uint8Array;
  /** The port to listen on. It defaults to the attribute file's PORT, and then to a free one. */
  port?: number;
  /** The highest CIS version, to act as an older broker. */
  cisVersion?: number;
  /** Passwords by user id. Giving them switches security on. */
  users?: Record<string, string>;
  /** Passwords of the only user ids that need one. They apply only without `users`. */
  guardedUsers?: Record<string, string>;
  /** While it returns true, logons fail because the security system is not active. */
  securityDown?: () => boolean;
  /** Holds every reply back, to act as a slow broker. */
  delayMs?: number;
  /** Extra bytes behind every CIS record, or those of some object types, to act as a broker with an unknown layout. */
  recordPadding?: number | Partial<Record<ObjectType, number>>;
  /** The first CIS version that has `recordPadding`, to act as a broker of which only the newer layouts are unknown. */
  recordPaddingSince?: number;
  /** A server whose connection ends without LOGOFF stays registered until SERVER-NONACT, as at a real broker. */
  keepsDeadServers?: boolean;
  /** What a user's records report instead of this host, to act as servers on other hosts, in containers or in jobs. */
  participantHost?: (userId: string) => ParticipantHost | undefined;
  /** Users whose commands are refused for lack of rights. */
  readOnlyUsers?: string[];
  /** What the running totals in CIS records start from. They wrap at 2^32. */
  counterStart?: number;
  /** The paths that CIS reports. */
  files?: { attributes: string; log: string };
  log?(line: string): void;
}

export interface SandboxBroker {
  brokerId: string;
  port: number;
  /** The broker ID of the second communicator, T01. */
  secondBrokerId: string;
  /** The delay before each reply, which may be changed while the broker runs. */
  delayMs: number;
  /** The number of ACI calls by all participants. */
  readonly calls: number;
  readonly infoRequests: number;
  readonly commands: number;
  readonly logons: number;
  readonly failedLogons: number;
  /** Settles after `close()`, or a shutdown through CIS. */
  closed: Promise<unknown>;
  close(): Promise<void>;
}

const DEFAULT_ATTRIBUTES = `DEFAULTS=BROKER
BROKER-ID=ETB001, AUTOLOGON=YES, MAX-UOWS=1000
PSTORE=HOT, PSTORE-TYPE=CTREE, CMDLOG=YES, NUM-CMDLOG-FILTER=10, DYNAMIC-WORKER-MANAGEMENT=YES, TRMODE=WRAP
DEFAULTS=SERVICE
CLASS=RPC, SERVER=POSTPONING, SERVICE=*, POSTPONE-ATTEMPTS=3, POSTPONE-DELAY=1H
CLASS=RPC, SERVER=*, SERVICE=*
`;
const INTERNAL_SERVICES = ['INFO', 'USER-INFO', 'CMD', 'PARTICIPANT-SHUTDOWN', 'SECURITY-CMD'];

function serve(broker: Broker, socket: Socket, communicator: Communicator, pace: { delayMs: number }): void {
  const connection: Connection = { participants: new Map(), shutDown: new Set() };
  const reader = new FrameReader();
  const fail = (error: unknown) => {
    broker.log(`ETBE0102 Connection closed: ${error}`);
    socket.destroy();
  };
  const answer = async (frame: Frame) => {
    if (communicator.traceLevel) broker.log(`ETBD0203 TRACE ${communicator.id}: ${frame.send.length} bytes of data`);
    const reply = await handleAciCall(broker, connection, frame);
    if (pace.delayMs) await sleep(pace.delayMs, undefined, { ref: false });
    // Corking sends the replies to all participants that share this connection in one write.
    socket.cork();
    socket.write(encodeFrame(reply));
    process.nextTick(() => socket.uncork());
  };
  broker.connections.add(connection);
  socket.on('data', (chunk) => {
    try {
      for (const frame of reader.push(chunk)) answer(frame).catch(fail);
    } catch (error) {
      fail(error);
    }
  });
  socket.on('error', () => socket.destroy());
  socket.on('close', () => {
    broker.connections.delete(connection);
    for (const participant of [...connection.participants.values()]) disconnect(broker, participant);
  });
}

export async function startBroker(options: BrokerOptions = {}): Promise<SandboxBroker> {
  const attributes = readAttributes(Buffer.from(options.attributes ?? DEFAULT_ATTRIBUTES));
  const broker: Broker = createBroker({
    attributes,
    cisVersion: options.cisVersion ?? NEWEST_VERSION,
    recordPadding: options.recordPadding ?? 0,
    recordPaddingSince: options.recordPaddingSince ?? 1,
    keepsDeadServers: options.keepsDeadServers ?? false,
    securityDown: options.securityDown ?? (() => false),
    participantHost: options.participantHost,
    users: options.users && new Map(Object.entries(options.users)),
    guardedUsers: new Map(Object.entries(options.guardedUsers ?? {})),
    readOnlyUsers: options.readOnlyUsers ?? [],
    files: options.files,
    log: options.log ?? (() => {}),
    // Closing is delayed so that the reply to the shutdown command is sent first.
    shutDown: () => setTimeout(close, broker.replyMs()),
    replyMs: (): number => handle.delayMs + 20,
  });
  for (const name of INTERNAL_SERVICES) addService(broker, ['SAG', 'ETBCIS', name], true);
  addService(broker, ['RPC', 'RPCCIS', 'CALLNAT'], true);

  const accept = (socket: Socket, communicator: Communicator) => serve(broker, socket, communicator, handle);
  const first = new Communicator('T00', options.port ?? attributes.port, accept);
  const second = new Communicator('T01', 0, accept);
  broker.communicators.push(first, second);
  await first.start();
  await second.start();
  const clock = setInterval(applyTimeouts, 1000, broker);
  let markClosed = () => {};
  const closed = new Promise<void>((resolve) => {
    markClosed = resolve;
  });

  async function close() {
    clearInterval(clock);
    await Promise.all([first.stop(), second.stop()]);
    markClosed();
  }

  const { port } = first;
  // The handle extends the counters object itself, so that callers always read current counts.
  const handle: SandboxBroker = Object.assign(broker.counters, {
    brokerId: `127.0.0.1:${port}`,
    secondBrokerId: `127.0.0.1:${second.port}`,
    port,
    counterStart: options.counterStart ?? 0,
    delayMs: options.delayMs ?? 0,
    closed,
    close,
  });
  return handle;
}
