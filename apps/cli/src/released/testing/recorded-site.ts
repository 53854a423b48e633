import { once } from 'node:events';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { startBroker } from '@exx/sandbox';
import Database from 'libsql';
import { type Answers, comparable } from './answers.ts';
import { type Build, preloading, type RunningConsole } from './build.ts';

/** Every recording is made in this folder, so that stored paths say nothing about the machine. */
export const RECORDED_FOLDER = '/tmp/exxc-release';
/** The ports in stored addresses. `confine.cjs` turns them into the ports that the test has opened. */
export const STORED_PORTS = { broker: 1971, webhook: 8080 };
export const SECRETS = {
  userPassword: 'correct horse battery',
  brokerPassword: 'br0ker-Pässword',
  webhookPath: '/hooks/T0P-SECRET',
};

const OPENED_AFTER_MS = 3 * 3_600_000;

export interface Recording {
  recordedAt: string;
  /** Of the user `olga`. */
  token: string;
  cookie: string;
  /** How the released agent opens its connection. */
  agentHandshake: { path: string; auth: Record<string, unknown> };
  answers: Answers;
  /** The answers that the release itself gave differently after a restore. */
  notInBackup: string[];
}

/**
 * Starts what the recorded console talks to: a broker that wants its password, and a webhook receiver. From here on
 * the build's processes can reach nothing else.
 */
export async function startSurroundings(build: Build, clockOffsetMs = 0) {
  const broker = await startBroker({ port: 0, guardedUsers: { EXXC: SECRETS.brokerPassword } });
  build.onClose(() => broker.close());
  const webhookCalls: string[] = [];
  const receiver = createServer((request, response) => {
    webhookCalls.push(request.url ?? '');
    response.end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  build.onClose(() => receiver.close().closeAllConnections());

  const refusalsFile = join(build.temporaryFolder(), 'refusals');
  writeFileSync(refusalsFile, '');
  const ports = {
    [STORED_PORTS.broker]: broker.port,
    [STORED_PORTS.webhook]: (receiver.address() as AddressInfo).port,
  };
  function allow(port: number) {
    ports[port] = port;
    const settings = JSON.stringify({ ports, clockOffsetMs, refusalsFile });
    build.env = { ...preloading('confine.cjs'), EXXC_TEST_CONFINEMENT: settings, TZ: 'UTC' };
  }
  allow(broker.port);

  function startAgent(url: string, folder: string, env: Record<string, string> = {}) {
    allow(Number(new URL(url).port));
    const folders = ['--data', join(folder, 'agent'), '--folder', join(folder, 'installations/remote')];
    return build.start(['agent', '--console', url, ...folders], /Connected to/, { EXXC_JOIN_TOKEN: '', ...env });
  }
  const refusals = () => readFileSync(refusalsFile, 'utf8').split('\n').filter(Boolean);
  return { broker, webhookCalls, startAgent, refusals };
}

export function withDatabase<Result>(dataFolder: string, use: (database: Database.Database) => Result): Result {
  const database = new Database(join(dataFolder, 'console.db'));
  try {
    return use(database);
  } finally {
    database.close();
  }
}

/** Opens a copy of a recorded data folder, or a restore of its backup, three hours after it was recorded. */
export async function openRecorded(build: Build, fixture: string, recordedAt: string, source: 'data' | 'backup') {
  const folder = build.temporaryFolder();
  const data = join(folder, 'data');
  cpSync(fixture, folder, { recursive: true });
  const surroundings = await startSurroundings(build, Date.parse(recordedAt) + OPENED_AFTER_MS - Date.now());
  if (source === 'backup') {
    rmSync(data, { recursive: true });
    await build.run(['restore', join(folder, 'console.backup'), '--data', data]);
  } else {
    writeFileSync(join(data, 'console.db'), gunzipSync(readFileSync(join(data, 'console.db.gz'))));
  }
  // The one change to the recorded data: its installations are now in the copy.
  const move =
    'UPDATE installations SET root = replace(root, :from, :to), allowedFolders = replace(allowedFolders, :from, :to)';
  withDatabase(data, (database) => database.prepare(move).run({ from: RECORDED_FOLDER, to: folder }));
  return { ...surroundings, ...(await build.startConsole('serve', data)), folder, data };
}

export async function readAnswers({ get }: RunningConsole, addresses: string[], folder: string): Promise<Answers> {
  const answers: Answers = {};
  for (const address of addresses) {
    const text = await (await get(address)).text();
    answers[address] = comparable(JSON.parse(text.replaceAll(folder, RECORDED_FOLDER)));
  }
  return answers;
}
