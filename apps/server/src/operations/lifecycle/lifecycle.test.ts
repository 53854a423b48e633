import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startConsole } from '../../testing/test-console.ts';
import { startEstate } from '../../testing/test-estate.ts';
import { stepsOf } from '../../testing/test-site.ts';

const address = 'RPC/POOL/CALLNAT';
const fixed = (userId) => ({
  'entirex.server.userid': userId,
  'entirex.server.fixedservers': 'yes',
  'entirex.server.minservers': '2',
});

test.each([4, 10, 12])(
  'stopping one replica at CIS version %i spares the other, and no request fails',
  async (cisVersion) => {
    const { addInstance, act, load, instance, api } = await startEstate({ broker: { cisVersion } });
    const one = await addInstance('One', { address, settings: fixed('ONE') });
    const two = await addInstance('Two', { address, settings: fixed('TWO') });
    await api('PATCH /instances/:installation/:id/setup', { params: one.ref, body: { vouched: cisVersion < 12 } });
    await Promise.all([act(one.ref, 'start'), act(two.ref, 'start')]);
    const clients = load({ address, clients: 4, workMs: 200 });
    await expect.poll(() => clients.completed).toBeGreaterThan(4);
    const job = await act(one.ref, 'stop');
    expect([job.status, stepsOf(job)]).toEqual(['DONE', expect.stringContaining('Asking its 2 servers')]);
    expect(await instance(one.ref)).toMatchObject({ status: 'STOPPED', pid: null, kpis: { activeWorkers: 0 } });
    expect(await instance(two.ref)).toMatchObject({ status: 'ONLINE', kpis: { activeWorkers: 2 } });
    expect(clients.failed).toBe(0);
  },
);

test('without process IDs, replicas with one identity are labelled shared, and stopped by signal alone', async () => {
  const { addInstance, act, instance } = await startEstate({ broker: { cisVersion: 10 } });
  const one = await addInstance('One', { address, settings: fixed('SAME') });
  const two = await addInstance('Two', { address, settings: fixed('SAME') });
  for (const { ref } of [one, two]) await act(ref, 'start');
  await expect.poll(() => instance(one.ref)).toMatchObject({ shared: true, kpis: { activeWorkers: 4 } });
  expect(stepsOf(await act(one.ref, 'stop'))).toMatch(
    /^Could not quiesce it.*another replica.*\nSent SIGTERM.*\nStopped$/,
  );
  await expect
    .poll(() => instance(two.ref))
    .toMatchObject({ status: 'ONLINE', shared: false, kpis: { activeWorkers: 2 } });
  expect((await instance(one.ref)).status).toBe('STOPPED');
});

test("a start that fails ends FAILED, with the exit code and only this start's lines", async () => {
  const { addInstance, act, instance, root } = await startEstate();
  const { ref, startScript } = await addInstance('Pay');
  for (const word of ['first', 'second']) {
    writeFileSync(join(root, startScript), `#!/bin/sh\necho ${word}\nprintf 'no java' >&2\nexit 3\n`);
    expect(await act(ref, 'start')).toMatchObject({ status: 'ERROR', error: expect.stringContaining('exit code 3') });
  }
  expect(await instance(ref)).toMatchObject({
    status: 'FAILED',
    failure: { exitCode: 3, lastLines: ['second', 'no java'] },
  });
});

test('a process that never registers is UNRESPONSIVE, and one that ignores SIGTERM is killed', async () => {
  const { addInstance, act, instance, root } = await startEstate({
    server: { timeouts: { registerMs: 500, terminateMs: 300 } },
  });
  const { ref, startScript } = await addInstance('Pay');
  writeFileSync(join(root, startScript), "#!/bin/sh\ntrap '' TERM\nsleep 40\n");
  expect((await act(ref, 'start')).error).toContain('has not registered');
  expect((await instance(ref)).status).toBe('UNRESPONSIVE');
  expect(stepsOf(await act(ref, 'stop'))).toContain('SIGKILL');
  expect((await instance(ref)).status).toBe('STOPPED');
});

test('instances outlive the console, which finds them again, and notices their crash', async () => {
  const first = await startEstate();
  const { ref } = await first.addInstance('Pay');
  await first.act(ref, 'start');
  const { pid, startedAt } = await first.instance(ref);
  await first.close();
  const { instance, act } = await startConsole({ dataFolder: first.dataFolder });
  await expect.poll(() => instance(ref)).toMatchObject({ status: 'ONLINE', pid, startedAt });
  expect(stepsOf(await act(ref, 'start'))).toContain('Already running');
  process.kill(pid, 'SIGKILL');
  await expect.poll(() => instance(ref)).toMatchObject({ status: 'FAILED', pid: null });
});

test('a server started by hand is taken over, not started twice', async () => {
  const { addInstance, act, instance, root } = await startEstate();
  const { ref, path, startScript } = await addInstance('Pay');
  const child = spawn(join(root, startScript), ['-propertyfile', path], { cwd: dirname(path), stdio: 'ignore' });
  onTestFinished(() => void child.kill());
  await expect.poll(() => instance(ref)).toMatchObject({ status: 'ONLINE', pid: child.pid });
  await act(ref, 'stop');
  await expect.poll(() => child.exitCode).toBe(0);
});

test('a server that is already ending keeps its exit code, whenever SIGTERM arrives', async () => {
  const { addInstance, root, broker } = await startEstate();
  const { path, startScript } = await addInstance('Pay');
  const child = spawn(join(root, startScript), ['-propertyfile', path], { stdio: 'ignore' });
  await expect.poll(() => readFileSync(join(dirname(path), 'server.log'), 'utf8')).toContain(`at ${broker.brokerId}`);
  const signals = setInterval(() => child.kill(), 1);
  onTestFinished(() => clearInterval(signals));
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('a restart does not stop what it could not start again', async () => {
  const { addInstance, act, instance, root, api, hold } = await startEstate();
  const { ref, startScript } = await addInstance('Pay');
  await act(ref, 'start');
  chmodSync(join(root, startScript), 0o644);
  await expect(act(ref, 'restart')).rejects.toThrow('not executable');
  await hold({ address, workers: 1 });
  const observed = await api('POST /brokers/:broker/observations', { params: { broker: 'ETB001' }, body: { address } });
  await expect(act(observed, 'restart')).rejects.toThrow('is observed');
  for (const each of [ref, observed]) await expect.poll(async () => (await instance(each)).status).toBe('ONLINE');
  await act(observed, 'stop');
  expect((await instance(observed)).status).toBe('STOPPED');
});

test('an instance can be stopped while its broker is down', async () => {
  const { addInstance, act, instance, broker } = await startEstate();
  const { ref } = await addInstance('Pay');
  await act(ref, 'start');
  await broker.close();
  expect(stepsOf(await act(ref, 'stop'))).toMatch(/cannot be read.*\nSent SIGTERM/);
  expect(await instance(ref)).toMatchObject({ status: 'STOPPED', kpis: { activeWorkers: null } });
});

test('a bulk request has one job for each instance, and an instance has one job at a time', async () => {
  const { addInstance, api, finished } = await startEstate();
  const instances = [(await addInstance('One')).ref, (await addInstance('Two', { kind: 'RpcServerC' })).ref];
  const bulk = () => api('POST /lifecycle', { body: { action: 'start', instances } });
  const { items } = await bulk();
  expect((await bulk()).items[1]).toMatchObject({ status: 'ERROR', error: expect.stringContaining('still running') });
  expect((await Promise.all(items.map(finished))).map(({ status }) => status)).toEqual(['DONE', 'DONE']);
});

test("a failure's last lines never come from a config file that is named as the log", async () => {
  const { addInstance, act, instance, root } = await startEstate();
  const settings = { 'entirex.server.logfile': 'entirex.imsconnect.properties', 'entirex.server.password': 'hunter2' };
  const { ref, startScript } = await addInstance('Pay', { settings });
  writeFileSync(join(root, startScript), '#!/bin/sh\necho gone\necho ims.password=hunter2 >> "$2"\nexit 3\n');
  await act(ref, 'start');
  expect((await instance(ref)).failure.lastLines).toEqual(['gone']);
});
