import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFile, mkdtemp, readFile, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { CisClient } from '@exx/cis';
import { launchArguments } from '@exx/config';
import { expect, onTestFinished, test } from 'vitest';
import {
  addServer,
  createInstallation,
  holdWorkers,
  SANDBOX_PROCESS,
  setFault,
  standInArgv,
  startBroker,
  startLoad,
} from '../index.ts';
import { AciConnection, addressFields } from '../shared/aci-connection.ts';
import { encodeRpcRequest } from '../shared/rpc-request.ts';

const address = 'RPC/A/X';
const [MIN, MAX] = ['entirex.server.minservers', 'entirex.server.maxservers'];

async function setUp(settings = {}, { kind = 'RpcServerImsConnect', ...brokerOptions } = {}) {
  const root = await mkdtemp(join(tmpdir(), "exxc sandbox's-"));
  const broker = await startBroker(brokerOptions);
  const { brokerId } = broker;
  const cis = new CisClient({ brokerId, transport: { kind: 'sandbox' }, user: 'ADMIN' });
  onTestFinished(() => Promise.all([cis.close().then(broker.close), rm(root, { recursive: true })]));
  await createInstallation(root);
  const server = await addServer(root, { kind, name: 'Test', brokerId, address, settings });
  const configFile = join(root, server.configFile);
  const folder = dirname(configFile);

  function start(args = launchArguments(kind, { configFile }), script = server.startScript) {
    return launch([join(root, script), ...args]);
  }
  function launch([program, ...args]) {
    const child = spawn(program, args, { cwd: folder });
    let output = '';
    child.stdout.on('data', (data) => {
      output += data;
    });
    const ended = once(child, 'close').then(([code]) => ({ code, output }));
    onTestFinished(() => child.kill('SIGKILL') && ended);
    return { child, ended };
  }
  const servers = async () => (await cis.info('SERVER')).items;
  const workers = async () => (await servers()).filter((item) => !item['ATTACH-MGR']).length;
  const log = () => readFile(join(folder, 'server.log'), 'utf8');
  return { root, folder, configFile, broker, brokerId, cis, server, start, launch, servers, workers, log };
}

test('grows to its maximum under load, and shrinks to its minimum afterwards', async () => {
  const { brokerId, cis, start, workers } = await setUp({ [MIN]: '2', [MAX]: '4', 'entirex.server.waitserver': '1S' });
  start();
  await expect.poll(workers).toBe(2);
  const load = startLoad({ brokerId, address, clients: 7, workMs: 200 });
  await expect
    .poll(async () => (await cis.info('SERVICE', addressFields(address))).items)
    .toMatchObject([{ 'SERVER-ACT': 5, 'ATTACH-MGRS-ACT': 1, 'NUM-PEND': 3 }]);
  await expect.poll(() => load.completed).toBeGreaterThan(7);
  await load.stop();
  expect(load.failed).toBe(0);
  await expect.poll(workers).toBe(2);
});

test('a .cfg server finishes its request on SIGTERM', async () => {
  const { brokerId, start, servers, log } = await setUp({ workermodel: '(FIXED,3)' }, { kind: 'RpcServerC' });
  const { child, ended } = start();
  await expect.poll(async () => (await servers()).map((item) => item['ATTACH-MGR'])).toEqual([0, 0, 0]);
  const fields = { ...addressFields(address), 'CONV-ID': 'NONE', WAIT: '30S' };
  const reply = new AciConnection({ brokerId, userId: 'C' }).call(
    'SEND',
    fields,
    encodeRpcRequest({ address: 'RPC/A/X', program: 'SLOW', ms: 1500 }),
  );
  await expect.poll(async () => (await servers()).some((item) => item['CONV-ACT'])).toBe(true);
  child.kill('SIGTERM');
  expect([`${(await reply).data}`, (await ended).code]).toEqual(['A/SLOW 1500', 0]);
  expect(await log()).toMatch(/\n\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}\/main-1 Stopped\n$/);
});

test('exits once its own servers are shut down through CIS, and leaves a replica alone', async () => {
  const { brokerId, cis, start, servers, workers } = await setUp({ [MIN]: '2' });
  const replica = await holdWorkers({ brokerId, address, workers: 3, userId: 'CICS' });
  const { ended } = start();
  await expect.poll(workers).toBe(5);
  for (const { SEQNO } of (await cis.info('SERVER', { 'USER-ID': 'IMSRPCServer' })).items) {
    await cis.command({ object: 'SERVER', command: 'SHUTDOWN', option: 'QUIESCE', select: { SEQNO } });
  }
  expect((await ended).code).toBe(0);
  expect((await servers()).map((item) => item['USER-ID'])).toEqual(['CICS', 'CICS', 'CICS']);
  await replica.stop();
  expect(await servers()).toEqual([]);
});

test('registers again when the broker is back', async () => {
  const { broker, start, workers } = await setUp();
  start();
  await expect.poll(workers).toBe(1);
  await broker.close();
  onTestFinished((await startBroker({ port: broker.port })).close);
  await expect.poll(workers).toBe(1);
});

test('gives up after its restart cycles', async () => {
  const { broker, start, log } = await setUp({ 'entirex.server.restartcycles': '1' });
  await broker.close();
  expect(await start().ended).toEqual({ code: 1, output: expect.stringContaining('02150148') });
  expect((await log()).match(/restart attempt/g)).toHaveLength(1);
});

test.each([
  ['a bad config', { [MIN]: '9', [MAX]: '2' }, {}, /Line \d+ of .*properties/],
  ['an undefined service', { 'entirex.server.serveraddress': 'NO/SUCH/ONE' }, {}, /NO\/SUCH\/ONE.*00210043/],
  [
    'a wrong password',
    { 'entirex.server.password': 'wrong', [MIN]: '3' },
    { users: { IMSRPCServer: 'right' } },
    /00080003/,
  ],
  ['a broker elsewhere', { 'entirex.server.brokerid': 'ETB001::NET' }, {}, /only over TCP on 127\.0\.0\.1/],
])('fails on %s, and says why', async (_, settings, options, cause) => {
  const { broker, start } = await setUp(settings, options);
  expect(await start().ended).toEqual({ code: 1, output: expect.stringMatching(cause) });
  expect(broker.failedLogons).toBe(options.users ? 1 : 0);
});

test('without its own file it reads entirex.server.properties, and -trace overrides the file', async () => {
  const { folder, configFile, start, workers, log } = await setUp();
  const script = 'EntireX/bin/imsconnectserver.bsh';
  await rename(configFile, join(folder, 'entirex.server.properties'));
  start(['-trace', '1'], script);
  await expect.poll(workers).toBe(1);
  expect(await log()).toContain('TRACE');
});

test('the trace command changes the level in place', async () => {
  const { root, brokerId, server, start, workers, log } = await setUp();
  const trace = (level) => promisify(execFile)(join(root, server.traceCommand), [level]);
  await expect(trace('1')).rejects.toMatchObject({ stdout: expect.stringContaining('not running') });
  start();
  await expect.poll(workers).toBe(1);
  const load = startLoad({ brokerId, address, clients: 1, workMs: 20 });
  onTestFinished(load.stop);
  await expect.poll(() => load.completed).toBeGreaterThan(0);
  expect(await log()).not.toContain('TRACE');
  await trace('1');
  await expect.poll(log).toContain('TRACE Calling CALC for CLIENT');
  await trace('0');
  const { completed } = load;
  await expect.poll(() => load.completed).toBeGreaterThan(completed + 2);
  expect((await log()).split('Level changed to 0')[1]).not.toContain('TRACE');
});

test.each([
  ['-propertyfile', ['-Dentirex.server.properties=b.properties', '-propertyfile', 'a.properties'], 'a.properties'],
  ['the system property', ['-Dentirex.server.properties=b.properties'], 'b.properties'],
  ["its kind's own name", [], 'entirex.imsconnect.properties'],
])('a Java stand-in finds its file by %s', async (_, args, file) => {
  const { root, folder, configFile, launch, workers, log } = await setUp();
  for (const name of ['a', 'b', 'entirex.server']) await copyFile(configFile, join(folder, `${name}.properties`));
  launch(standInArgv(root, 'RpcServerImsConnect', args));
  await expect.poll(workers).toBe(1);
  expect(await log()).toContain(`/${file}\n`);
});

test('runs under plain Node as `server KIND`', async () => {
  const { configFile, launch, workers } = await setUp();
  launch([process.execPath, SANDBOX_PROCESS, 'server', 'RpcServerImsConnect', '-propertyfile', configFile]);
  await expect.poll(workers).toBe(1);
});

test.each([
  ['RpcServerC', 'cserver'],
  ['RpcServerMicroFocus', 'microfocusserver'],
])("the vendor's script for %s drops its arguments, and the site's copy does not", async (kind, name) => {
  const { start, workers } = await setUp({ workermodel: '(FIXED,1)' }, { kind });
  const { ended } = start(undefined, `EntireX/bin/${name}.bsh`);
  expect(await ended).toEqual({ code: 1, output: expect.stringContaining(`EntireX/config/${name}.cfg`) });
  start(undefined, `EntireX/bin/${name}.exxc.bsh`);
  await expect.poll(workers).toBe(1);
});

test('a server that hangs before logon connects only once the fault is gone', async () => {
  const { broker, configFile, start, workers, log } = await setUp();
  await setFault(configFile, 'hang-before-logon');
  const { child, ended } = start();
  await expect.poll(log).toContain('Workers:');
  child.kill('SIGTERM');
  expect([(await ended).code, broker.calls]).toEqual([0, 0]);
  start();
  await expect.poll(async () => (await log()).match(/Workers:/g)).toHaveLength(2);
  await setFault(configFile, null);
  await expect.poll(workers).toBe(1);
});

test('each worker also registers the deployment service if the file asks for it', async () => {
  const settings = { deployment: 'YES', workermodel: 'FIXED,2' };
  const { cis, start, servers } = await setUp(settings, { kind: 'RpcServerMicroFocus' });
  start();
  await expect.poll(servers).toMatchObject(Array(2).fill({ 'SERVICE-ACT': 2, 'WAIT-SERVICE': '*' }));
  const { items } = await cis.info('SERVICE', { 'SERVER-NAME': 'A' });
  expect(items.map((item) => item.SERVICE)).toEqual(['X', 'DEPLOYMENT']);
});
