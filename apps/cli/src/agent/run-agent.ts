import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { createLocalHost } from '@exx/host';
import { AGENT_FEATURES, type AgentFacts, createAnswering, LINK_PATH, PROTOCOL, serveHosts } from '@exx/host/remote';
import { writePrivateFile } from '@exx/server';
import { io } from 'socket.io-client';
import { version } from '../../../../package.json';
import { serveStub } from './serve-stub.ts';
import { type AgentFlags, resolveAgentSettings } from './settings.ts';

const MAX_RETRY_MS = 5000;

interface AgentOptions extends AgentFlags {
  /** Asks for the join token. It is called only when the agent has no credential that the console knows. */
  askToken(): Promise<string | undefined>;
  report(message: string): void;
  signal: AbortSignal;
  firstRetryMs?: number;
}

/** Why a connection ended. `refusal` is set if the console rejected the agent, which a retry will not change. */
interface ConnectionEnd {
  message: string;
  connected?: boolean;
  refusal?: string;
}

/** Serves the console until `signal` aborts. Rejects if the console refuses this agent. */
export async function runAgent({ askToken, report, signal, firstRetryMs = 250, ...flags }: AgentOptions) {
  const { url, folders, realFolders, data, stub, ca } = resolveAgentSettings(flags);
  const file = join(data, 'agent.credential');
  const run = randomUUID();
  const answer = createAnswering(run);
  let credential = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
  let token: string | undefined;
  let mayJoin = true;

  /** Saves the new credential before it is sent, so that a connection lost while joining cannot waste the token. */
  async function prepareJoining(noTokenMessage: string): Promise<void> {
    token = mayJoin ? (await askToken())?.trim() : undefined;
    mayJoin = false;
    if (!token) throw new Error(noTokenMessage);
    credential = randomBytes(32).toString('base64url');
    writePrivateFile(file, `${credential}\n`);
  }

  /** Runs one connection to its end. Each has a new socket, so that no reply is sent on a later connection. */
  async function connect(): Promise<ConnectionEnd> {
    const host = await createLocalHost({ root: data }).describe();
    if (signal.aborted) return { message: 'stopped' };
    const { root: _, ...machine } = host;
    const facts: AgentFacts = { ...machine, run, version, folders, stub, features: AGENT_FEATURES };
    const socket = io(url.origin, {
      path: url.pathname.replace(/\/+$/, '') + LINK_PATH,
      transports: ['websocket'],
      auth: { protocol: PROTOCOL, version, credential, token, facts },
      ca,
      rejectUnauthorized: true,
      reconnection: false,
      forceNew: true,
      timeout: 10_000,
    });
    const parts = [serveHosts(socket, realFolders), serveStub(stub)];
    answer(socket, Object.assign({}, ...parts.map(({ methods }) => methods)));
    let stop = () => {};
    const ending = await new Promise<ConnectionEnd>((resolve) => {
      stop = () => resolve({ message: 'stopped' });
      signal.addEventListener('abort', stop);
      socket.on('connect', () => {
        token = undefined;
        mayJoin = false;
        report(`Connected to ${url.href}`);
      });
      socket.on('disconnect', (reason) => resolve({ message: reason, connected: true }));
      socket.on('connect_error', (error: Error & { data?: { refusal?: string }; description?: { message?: string } }) =>
        resolve({ message: error.description?.message || error.message, refusal: error.data?.refusal }),
      );
    });
    signal.removeEventListener('abort', stop);
    socket.close();
    await Promise.all(parts.map((part) => part.close()));
    return ending;
  }

  if (credential.length < 32) {
    await prepareJoining('This agent has not joined yet. Put the token from "Add host" into EXXC_JOIN_TOKEN.');
  }
  let lastMessage = '';
  for (let failures = 0; !signal.aborted; failures++) {
    const { message, connected, refusal } = await connect();
    if (signal.aborted) return;
    if (refusal === 'unknown') await prepareJoining(message);
    else if (refusal) throw new Error(message);
    else if (connected || message !== lastMessage) report(`No connection to ${url.href} (${message}). Trying again.`);
    lastMessage = message;
    if (connected) failures = 0;
    // The delay has jitter because all agents lose the console at the same moment.
    const pause = Math.min(firstRetryMs * 2 ** failures, MAX_RETRY_MS) * (0.5 + Math.random() / 2);
    await delay(pause, null, { signal }).catch(() => {});
  }
}
