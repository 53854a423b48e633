import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { CisClient } from '@exx/cis';
import { expect, onTestFinished, test } from 'vitest';
import {
  addBroker,
  createInstallation,
  freePort,
  HIDDEN_FILE_VARIABLE,
  layOutDemo,
  SANDBOX_PROCESS,
  standInArgv,
} from '../index.ts';

async function setUp(options = {}) {
  const root = await mkdtemp(join(tmpdir(), "exxc sandbox's-"));
  onTestFinished(() => rm(root, { recursive: true, maxRetries: 3 }));
  await createInstallation(root);
  const port = await freePort();
  const broker = await addBroker(root, { port, ...options });
  const file = join(root, broker.configFile);
  const folder = dirname(file);
  const bin = (name, ...args) => promisify(execFile)(join(root, 'EntireX/bin', name), args);
  onTestFinished(() => bin('defaultbroker', 'stop'));
  const log = () => readFile(join(folder, 'ETB.LOG'), 'utf8');
  const listening = () => expect.poll(log).toMatch(/ETBM0100.*\n$/);
  const pid = async () => Number(await readFile(join(folder, 'ETB001.pid'), 'utf8'));
  function launch([program, ...args], env = {}) {
    const child = spawn(program, args, { env: { ...process.env, ...env } });
    const ended = once(child, 'exit');
    onTestFinished(() => child.kill() && ended);
    return child;
  }
  return { root, port, broker, file, folder, bin, log, listening, pid, launch };
}

test('etbstart takes a broker ID and returns, defaultbroker stops and starts it, and each start rotates the log', async () => {
  const { file, folder, bin, log, listening, pid } = await setUp();
  await expect(bin('etbstart', `ETB_ATTR=${file}`)).rejects.toMatchObject({ code: 1 });
  await bin('etbstart', 'ETB001');
  await listening();
  const first = await pid();
  await bin('defaultbroker', 'start');
  await bin('defaultbroker', 'stop');
  expect(await log()).toContain('ETBM0109');
  await bin('defaultbroker', 'start');
  await listening();
  expect(await pid()).not.toBe(first);
  expect((await readdir(folder)).filter((name) => /^ETB\.LOG\.\d{10}$/.test(name))).toHaveLength(1);
});

test('defaultbroker leaves alone a process that has taken over a stale process ID', async () => {
  const { folder, bin, launch } = await setUp();
  const bystander = launch(['sleep', '300']);
  await writeFile(join(folder, 'ETB001.pid'), `${bystander.pid}\n`);
  await bin('defaultbroker', 'stop');
  bystander.kill('SIGINT');
  expect(await once(bystander, 'exit')).toEqual([null, 'SIGINT']);
});

test('a start that fails in the background says why in ETB.LOG', async () => {
  const { file, bin, log } = await setUp();
  await writeFile(file, (await readFile(file, 'utf8')).replace('AUTOLOGON', 'SECURITY'));
  await bin('etbstart', 'ETB001');
  await expect.poll(log).toContain('users.json');
});

test('a broker can hide its file from the process table, and speak an older CIS', async () => {
  const { root, port, file, listening, launch } = await setUp({ cisVersion: 8 });
  launch(standInArgv(root, 'Broker'), { [HIDDEN_FILE_VARIABLE]: file });
  await listening();
  const cis = new CisClient({ brokerId: `127.0.0.1:${port}`, transport: { kind: 'sandbox' }, user: 'ADMIN' });
  onTestFinished(() => cis.close());
  expect(await cis.info('BROKER')).toMatchObject({ version: 8 });
});

test.each([false, true])('with wrapper %s, the start script is or is not the broker', async (wrapper) => {
  const { root, broker, file, listening, pid, launch } = await setUp({ wrapper });
  const script = launch([join(root, broker.startScript), `ETB_ATTR=${file}`]);
  await listening();
  expect((await pid()) !== script.pid).toBe(wrapper);
});

test('the accounting file is named after the broker, not after its log', async () => {
  const { port, folder, bin, listening } = await setUp();
  await bin('etbstart', 'ETB001');
  await listening();
  const cis = new CisClient({ brokerId: `127.0.0.1:${port}`, transport: { kind: 'sandbox' }, user: 'ADMIN' });
  onTestFinished(() => cis.close());
  const [record] = (await cis.info('BROKER')).items;
  expect(record).toMatchObject({ 'ACCOUNTING-FILE-NAME': join(folder, 'ETB001.csv') });
});

test('a broker runs under plain Node as `broker FILE`', async () => {
  const { file, listening, pid, launch } = await setUp();
  const child = launch([process.execPath, SANDBOX_PROCESS, 'broker', `ETB_ATTR=${file}`]);
  await listening();
  expect(await pid()).toBe(child.pid);
});

test('a demo keeps the ETB001.atr that it finds, and has a script for brokers that relied on etbstart', async () => {
  const { root, port, file, folder, listening, launch } = await setUp();
  await rename(file, join(folder, 'ETB001.atr'));
  const { broker, brokerId, scriptReplacements } = await layOutDemo(root);
  expect([broker.configFile, brokerId]).toEqual(['EntireX/config/etb/ETB001/ETB001.atr', `127.0.0.1:${port}`]);
  expect(await readdir(folder)).not.toContain('etbfile');
  launch([join(root, scriptReplacements.get('EntireX/bin/etbstart')), `ETB_ATTR=${join(root, broker.configFile)}`]);
  await listening();
});
