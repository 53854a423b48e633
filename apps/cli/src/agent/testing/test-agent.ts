import { once } from 'node:events';
import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createClient } from '@exx/contract';
import { type ServerOptions, startServer } from '@exx/server';
import { pino } from 'pino';
import { expect, onTestFinished } from 'vitest';
import { runAgent } from '../run-agent.ts';
import type { AgentFlags } from '../settings.ts';

type After = (cleanUp: () => void | Promise<void>) => void;

export function scratch(after: After = onTestFinished): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'exxc-agent-')));
  after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export async function openConsole(options: Partial<ServerOptions> = {}, after: After = onTestFinished) {
  const dataFolder = options.dataFolder ?? scratch(after);
  const log = pino({ level: 'silent' });
  const server = await startServer({ host: '127.0.0.1', port: 0, log, ...options, dataFolder });
  after(() => server.close());
  const api = createClient({ url: server.url, token: readFileSync(join(dataFolder, 'admin.token'), 'utf8').trim() });
  const link = () => server.services.installations.link('far');
  const connected = () => expect.poll(() => link().outage).toBeNull();
  return { ...server, dataFolder, api, link, connected, port: Number(new URL(server.url).port) };
}

/** Runs an agent in this process. `ended` resolves to the error message if the console rejects the agent. */
export function startAgent(flags: AgentFlags, token?: string, after: After = onTestFinished) {
  const ending = new AbortController();
  const reports: string[] = [];
  const ended = runAgent({
    ...flags,
    askToken: async () => token,
    report: (message) => reports.push(message),
    signal: ending.signal,
    firstRetryMs: 10,
  }).catch((error: Error) => error.message);
  async function stop(): Promise<void> {
    ending.abort();
    await ended;
  }
  after(stop);
  return { ended, reports, stop };
}

/** A TCP relay on loopback that can drop the data of either direction, or cut all connections. */
export async function startRelay(port: number, after: After = onTestFinished) {
  const sockets = new Set<Socket>();
  const relay = {
    port: 0,
    open: true,
    losing: null as 'calls' | 'replies' | null,
    cut() {
      Object.assign(relay, { open: false, losing: null });
      for (const socket of sockets) socket.destroy();
    },
  };
  function pass(from: Socket, to: Socket, direction: typeof relay.losing): void {
    sockets.add(from);
    from.on('data', (bytes) => relay.losing === direction || to.write(bytes)).on('error', () => {});
    from.on('close', () => sockets.delete(from) && to.end());
  }
  const server = createServer({ noDelay: true }, (agent) => {
    if (!relay.open) return void agent.destroy();
    const console = connect({ port, host: '127.0.0.1', noDelay: true });
    pass(agent, console, 'replies');
    pass(console, agent, 'calls');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  after(() => {
    relay.cut();
    server.close();
  });
  relay.port = (server.address() as AddressInfo).port;
  return relay;
}
