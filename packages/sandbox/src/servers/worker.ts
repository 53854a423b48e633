import { setTimeout as sleep } from 'node:timers/promises';
import { responses } from '../broker/core/responses.ts';
import { type AciConnection, type AciResponse, addressFields, OK } from '../shared/aci-connection.ts';
import { type AttachNotice, decodeAttachNotice } from '../shared/attach-notice.ts';
import type { Log } from '../shared/log.ts';
import { decodeRpcRequest } from '../shared/rpc-request.ts';
import type { FaultInjector } from './faults.ts';

/** One thread of an RPC server, already registered, and what it needs from its pool. */
export interface ServerThread {
  name: string;
  connection: AciConnection;
  /** The address that the thread receives on. The service is `*` if it has registered several. */
  address: string;
  waitSeconds: number;
  log: Log | undefined;
  faults: FaultInjector | undefined;
  /** Whether the thread should exit. It is asked before each RECEIVE, and `idle` says that the last one timed out. */
  shouldExit(idle: boolean): boolean;
}

const [WAIT_TIMEOUT] = responses.waitTimeout;
const [ATTACH_WANTED] = responses.attachWanted;

export const isShutdown = ({ code }: AciResponse) => code === responses.shutDown[0] || code === responses.quiesced[0];

/**
 * Receives until the thread should exit. It ends early with a reply whose code is not `wanted`, or one that `handle`
 * returns.
 */
async function receiveAll(
  thread: ServerThread,
  wanted: string,
  handle: (reply: AciResponse) => Promise<AciResponse | undefined> | undefined,
) {
  const { name, connection, address, waitSeconds, log } = thread;
  const fields = { ...addressFields(address), 'CONV-ID': 'NEW', WAIT: `${waitSeconds}S` };
  for (let idle = false; !thread.shouldExit(idle); ) {
    const reply = await connection.call('RECEIVE', fields);
    log?.trace(3, name, `RECEIVE returned ${reply.code}`);
    idle = reply.code === WAIT_TIMEOUT;
    if (idle) continue;
    const last = reply.code === wanted ? await handle(reply) : reply;
    if (last) return last;
  }
  return undefined;
}

export const runAttachServer = (thread: ServerThread, attach: (notice: AttachNotice) => void) =>
  receiveAll(thread, ATTACH_WANTED, ({ data }) => {
    attach(decodeAttachNotice(data));
    return undefined;
  });

async function serve(thread: ServerThread, { control, data }: AciResponse): Promise<AciResponse | undefined> {
  const { name, connection, log } = thread;
  const { program = 'ECHO', ms, more } = decodeRpcRequest(data);
  const conversation = { 'CONV-ID': control['CONV-ID'] };
  log?.trace(1, name, `Calling ${program} for ${control['CLIENT-UID']} in conversation ${control['CONV-ID']}`);
  // The simulated work ends early if the connection closes, since nobody could get the reply.
  await sleep(ms, undefined, { signal: connection.closed }).catch(() => {});
  await thread.faults?.hold(connection.closed);
  const reply = await (control.UOWID
    ? connection.call('SYNCPOINT', conversation, undefined, 'EOC')
    : connection.call('SEND', { ...conversation, WAIT: more ? 'YES' : 'NO' }, data, more ? 'NONE' : 'EOC'));
  const { code, text } = reply;
  if (code === OK) log?.trace(2, name, `${program} returned after ${ms} ms`);
  else log?.write(name, `The reply of ${program} was not delivered: ${code} ${text}`);
  if (code === OK && more && reply.data.length) return serve(thread, reply);
  return isShutdown(reply) ? reply : undefined;
}

export const runWorker = (thread: ServerThread) => receiveAll(thread, OK, (request) => serve(thread, request));
