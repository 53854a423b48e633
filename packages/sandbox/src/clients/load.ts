import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { AciConnection, addressFields, OK } from '../shared/aci-connection.ts';
import { encodeRpcRequest } from '../shared/rpc-request.ts';

export interface LoadOptions {
  brokerId: string;
  address: string;
  /** Each client has one request open at a time, so this is also the most workers that the load can occupy. */
  clients: number;
  workMs: number;
  /** The number of active clients swings between `minClients` and `clients`, once in `periodMs`. */
  minClients?: number;
  periodMs?: number;
  /** A client's mean pause between two requests. */
  pauseMs?: number;
  /** More than 1 makes the clients conversational: each keeps its worker for so many requests in a row. */
  callsPerConversation?: number;
  program?: string;
  userId?: string;
  password?: string;
}

export interface LoadGenerator {
  readonly completed: number;
  readonly failed: number;
  /** Stops the clients. Requests that are still open count as neither completed nor failed. */
  stop(): Promise<void>;
}

const RETRY_MS = 500;

export function startLoad(options: LoadOptions): LoadGenerator {
  const { address, clients, workMs, minClients = clients, periodMs = 60_000, pauseMs = 10 } = options;
  const { program = 'CALC', userId = 'CLIENT', callsPerConversation: calls = 1 } = options;
  const controller = new AbortController();
  const { signal } = controller;
  setMaxListeners(0, signal);
  const pause = (ms: number) => sleep(ms, undefined, { signal }).catch(() => {});
  const started = Date.now();
  const active = () =>
    Math.round(
      minClients + ((clients - minClients) * (1 + Math.cos((2 * Math.PI * (Date.now() - started)) / periodMs))) / 2,
    );
  const fields = { ...addressFields(address), WAIT: `${Math.ceil(workMs / 1000) + 60}S` };
  const connections = new Set<AciConnection>();

  async function runConversation(connection: AciConnection): Promise<boolean> {
    let id = calls > 1 ? 'NEW' : 'NONE';
    for (let call = 1; call <= calls; call++) {
      const request = encodeRpcRequest({ address, program, ms: workMs, more: call < calls });
      const { code, control } = await connection.call('SEND', { ...fields, 'CONV-ID': id }, request);
      if (code !== OK) return false;
      load.completed++;
      id = String(control['CONV-ID']);
    }
    if (calls > 1) await connection.call('EOC', { 'CONV-ID': id });
    return true;
  }

  /** Sends requests on one connection until one fails. */
  async function sendUntilFailure(connection: AciConnection, index: number): Promise<void> {
    if ((await connection.call('LOGON')).code !== OK) return;
    while (!signal.aborted) {
      if (index >= active()) await pause(RETRY_MS);
      else if (await runConversation(connection)) await pause(pauseMs * (0.5 + Math.random()));
      else return;
    }
  }

  async function runClient(index: number): Promise<void> {
    while (!signal.aborted) {
      const connection = new AciConnection({ ...options, userId });
      connections.add(connection);
      await sendUntilFailure(connection, index);
      connection.close();
      connections.delete(connection);
      if (!signal.aborted) load.failed++;
      await pause(RETRY_MS);
    }
  }

  const running = Promise.all(Array.from({ length: clients }, (_, index) => runClient(index)));
  const load = {
    completed: 0,
    failed: 0,
    async stop() {
      controller.abort();
      for (const connection of connections) connection.close();
      await running;
    },
  };
  return load;
}
