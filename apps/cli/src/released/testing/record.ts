import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Server } from 'socket.io';
import { type Answers, agreed, differences } from './answers.ts';
import { Build, CHECKOUT, FIXTURES } from './build.ts';
import { addressesToRead, fillConsole, PAYROLL_SCRIPT } from './fill-console.ts';
import { readSurface } from './read-surface.ts';
import {
  openRecorded,
  RECORDED_FOLDER,
  type Recording,
  readAnswers,
  startSurroundings,
  withDatabase,
} from './recorded-site.ts';

/** Holds rows only for the minute after a stop. */
const TRANSIENT_TABLES = ['askedStops'];

/** JSON in which whatever fits on a line stays on one. */
function compactJson(value: unknown, indent = '', room = 120): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const parts = (inner: string, width: number) =>
    Object.entries(value).map(([key, part]) => {
      const label = isList ? '' : `${JSON.stringify(key)}: `;
      return label + compactJson(part, inner, width - label.length);
    });
  const [open, close] = isList ? '[]' : '{}';
  const line = `${open}${parts('', Infinity).join(', ')}${close}`;
  if (line.length < room || (isList && !line.includes('"'))) return line;
  const inner = `${indent}  `;
  return `${open}\n${inner}${parts(inner, 120 - inner.length).join(`,\n${inner}`)}\n${indent}${close}`;
}

async function using<Result>(checkout: string, use: (build: Build) => Promise<Result>): Promise<Result> {
  const build = new Build(checkout);
  try {
    return await use(build);
  } finally {
    await build.close();
  }
}

async function captureHandshake(build: Build, startAgent: (url: string, folder: string) => Promise<unknown>) {
  const http = createServer();
  const sockets = new Server(http, { path: '/agent-link/' });
  build.onClose(() => sockets.close());
  await once(http.listen(0, '127.0.0.1'), 'listening');
  const handshake = new Promise<Recording['agentHandshake']>((resolve) =>
    sockets.on('connection', ({ handshake: { url, auth } }) => resolve({ path: url.replace(/\?.*/, ''), auth })),
  );
  await startAgent(`http://127.0.0.1:${(http.address() as AddressInfo).port}`, RECORDED_FOLDER);
  return handshake;
}

function requireRowsInEveryTable(data: string): void {
  const empty = withDatabase(data, (database) =>
    (database.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").all() as { name: string }[])
      .map(({ name }) => name)
      .filter((name) => !TRANSIENT_TABLES.includes(name) && !database.prepare(`SELECT 1 FROM ${name}`).get()),
  );
  if (empty.length > 0) throw new Error(`No rows in ${empty.join(', ')}. Store some in fill-console.ts.`);
}

function keepFiles(fixture: string): void {
  const data = join(RECORDED_FOLDER, 'data');
  // Moves what the write-ahead log still holds into the one file that is kept.
  withDatabase(data, (database) => database.exec('PRAGMA wal_checkpoint(TRUNCATE)'));
  for (const path of ['data/secret.key', 'data/admin.token', 'console.backup', 'agent', 'installations']) {
    const filter = (file: string) => !/\.(log|sock)$|\/logs$/.test(file);
    cpSync(join(RECORDED_FOLDER, path), join(fixture, path), { recursive: true, filter });
  }
  writeFileSync(join(fixture, 'data/console.db.gz'), gzipSync(readFileSync(join(data, 'console.db')), { level: 9 }));
  // The script that ran names this machine's Node.
  writeFileSync(join(fixture, PAYROLL_SCRIPT), '#!/bin/sh\nexit 1\n');
}

async function writeData(build: Build, fixture: string): Promise<Recording> {
  // Fails if the folder exists, so that only a folder made here is removed.
  mkdirSync(RECORDED_FOLDER);
  build.onClose(() => rmSync(RECORDED_FOLDER, { recursive: true, force: true }));
  const data = join(RECORDED_FOLDER, 'data');
  const surroundings = await startSurroundings(build);
  const running = await build.startConsole('serve', data);
  const credentials = await fillConsole(build, running, surroundings);

  // History is stored when a minute ends.
  const minuteEnd = Math.ceil((Date.now() + 2000) / 60_000) * 60_000;
  await delay(minuteEnd + 3000 - Date.now());
  const recordedAt = new Date(minuteEnd).toISOString();
  const answers = await readAnswers(running, addressesToRead(recordedAt), RECORDED_FOLDER);
  const refused = Object.entries(answers).filter(([, answer]) =>
    JSON.stringify(answer).includes('"type":"about:blank"'),
  );
  if (refused.length > 0) throw new Error(`The console refused ${JSON.stringify(refused)}`);
  await build.run(['backup', join(RECORDED_FOLDER, 'console.backup'), '--data', data]);
  await running.stop();
  requireRowsInEveryTable(data);
  keepFiles(fixture);
  const agentHandshake = await captureHandshake(build, surroundings.startAgent);
  return { recordedAt, ...credentials, agentHandshake, answers, notInBackup: [] };
}

/** The answers that the release repeats on opening its own data, both at once and after its alerts have settled. */
async function reopen(build: Build, fixture: string, { recordedAt, answers }: Recording, source: 'data' | 'backup') {
  const opened = await openRecorded(build, fixture, recordedAt, source);
  await opened.startAgent(opened.url, opened.folder);
  let kept = answers;
  for (const pause of [3000, 30_000]) {
    await delay(pause);
    kept = agreed(kept, await readAnswers(opened, Object.keys(answers), opened.folder)) as Answers;
  }
  return kept;
}

function requireNoMachinePaths(fixture: string, checkout: string): void {
  for (const path of readdirSync(fixture, { recursive: true, encoding: 'utf8' })) {
    if (!statSync(join(fixture, path)).isFile()) continue;
    const bytes = readFileSync(join(fixture, path));
    const content = /\.(gz|backup)$/.test(path) ? gunzipSync(bytes) : bytes;
    const folders = [checkout, CHECKOUT, homedir()].map((folder) => join(folder, '/'));
    const found = [...folders, process.execPath].find((text) => content.includes(text));
    if (found) throw new Error(`${path} names ${found}.`);
  }
}

/**
 * Records the public surface and the stored data of a built checkout. Resolves to the new fixture folder.
 *
 * @public scripts/record-release.js loads it by its path.
 */
export async function record(checkout: string, commit: string): Promise<string> {
  const fixture = join(FIXTURES, commit);
  if (existsSync(fixture)) throw new Error(`${commit} has been recorded already, and a recording never changes.`);
  mkdirSync(fixture, { recursive: true });
  try {
    writeFileSync(join(fixture, 'surface.json'), `${compactJson(await using(checkout, readSurface))}\n`);
    const recording = await using(checkout, (build) => writeData(build, fixture));
    recording.answers = await using(checkout, (build) => reopen(build, fixture, recording, 'data'));
    const restored = await using(checkout, (build) => reopen(build, fixture, recording, 'backup'));
    recording.notInBackup = differences(recording.answers, restored).map(({ path }) => path);
    writeFileSync(join(fixture, 'recording.json'), `${compactJson(recording)}\n`);
    requireNoMachinePaths(fixture, checkout);
    return fixture;
  } catch (error) {
    rmSync(fixture, { recursive: true });
    throw error;
  }
}
