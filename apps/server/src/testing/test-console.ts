import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type ClientToServer,
  createClient,
  type InstanceRef,
  type Job,
  type LifecycleAction,
  type ServerToClient,
} from '@exx/contract';
import { pino } from 'pino';
import { io, type Socket } from 'socket.io-client';
import { expect, onTestFinished } from 'vitest';
import { type ServerOptions, startServer } from '../app/start-server.ts';
import { agentHostFor, agentRun } from './agent-host.ts';
import { endProcessesIn } from './end-processes.ts';

/** Instances outlive a console, so whatever runs from this folder is ended with the test. */
export function temporaryFolder(): string {
  const folder = realpathSync(mkdtempSync(join(agentRun?.sites ?? tmpdir(), 'exxc-test-')));
  onTestFinished(async () => {
    await endProcessesIn(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  return folder;
}

/**
 * A real console on a free port, closed when the test ends. Pass `dataFolder` to start one again. In the project
 * `agent`, the installations and sandbox brokers that `api` adds are behind an agent.
 */
export async function startConsole(options: Partial<ServerOptions> = {}) {
  const dataFolder = options.dataFolder ?? temporaryFolder();
  const logged: string[] = [];
  const log = pino({}, { write: (line) => void logged.push(line) });
  // A process that a test starts by hand has the test as its parent, which would be taken for a supervisor.
  const timeouts = { respawnWatchMs: 0, ...options.timeouts };
  const server = await startServer({
    host: '127.0.0.1',
    port: 0,
    log,
    loopbackOnly: true,
    ...options,
    timeouts,
    dataFolder,
  });
  onTestFinished(() => server.close());
  const token = readFileSync(join(dataFolder, 'admin.token'), 'utf8').trim();
  const { api, stopAgent, ...link } = await agentHostFor(server, createClient({ url: server.url, token }));
  const close = () => server.close().then(stopAgent);
  onTestFinished(close);

  async function finished({ id }: Job): Promise<Job> {
    const read = () => api('GET /jobs/:job', { params: { job: String(id) } });
    await expect.poll(async () => (await read()).status, { timeout: 50_000 }).not.toBe('RUNNING');
    return read();
  }

  return {
    ...server,
    ...link,
    close,
    dataFolder,
    token,
    logged,
    api,
    finished,
    instance: (params: InstanceRef) => api('GET /instances/:installation/:id', { params }),
    /** Runs a lifecycle action, and resolves to its job when that has ended. */
    act: async (params: InstanceRef, action: LifecycleAction) =>
      finished(await api('POST /instances/:installation/:id/lifecycle', { params, body: { action } })),
    connect(settings: Parameters<typeof io>[1] = { auth: { token } }): Socket<ServerToClient, ClientToServer> {
      const socket = io(server.url, { transports: ['websocket'], reconnection: false, forceNew: true, ...settings });
      onTestFinished(() => void socket.close());
      return socket;
    },
  };
}
