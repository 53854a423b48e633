import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { routes } from '@exx/contract';
import { expect, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

const params = { broker: 'ETB001' };

test.each([4, 8, 10])('KPIs follow the queue of a real server at CIS version %i', async (cisVersion) => {
  const { addInstance, act, load, instance, api } = await startEstate({ broker: { cisVersion } });
  const settings = { 'entirex.server.maxservers': '3', 'entirex.generic.kpi.2.max': '3' };
  const { ref } = await addInstance('Pay', { settings });
  await act(ref, 'start');
  // Its attach server is registered too, and is no worker.
  await expect.poll(() => instance(ref)).toMatchObject({ kpis: { activeWorkers: 1, busyWorkers: 0 }, alert: 'ok' });
  load({ address: 'RPC/PAY/CALLNAT', clients: 5, workMs: 20_000 });
  await expect
    .poll(() => instance(ref))
    .toMatchObject({ kpis: { activeWorkers: 3, busyWorkers: 3 }, pending: 2, alert: 'critical', shared: false });
  expect(routes['GET /instances/:installation/:id'].response.safeParse(await instance(ref)).error).toBeUndefined();
  expect((await api('GET /instances/:installation/:id/samples', { params: ref })).items.at(-1).slice(1)).toEqual([
    3, 3, 2,
  ]);
});

test('watchers get the state once, and then only what changed', async () => {
  const { api, hold, connect } = await startEstate();
  const { installation, id } = await api('POST /brokers/:broker/observations', {
    params,
    body: { address: 'RPC/A/CALLNAT' },
  });
  const socket = connect();
  const [changes, workers] = [[], []];
  socket.on('instances:changed', ({ changed }) => changes.push(...changed));
  socket.on('workers:changed', (event) => workers.push(event.workers.length));
  expect((await socket.emitWithAck('estate:watch', {})).data.instances).toMatchObject([
    { id: 'EntireXCore-RpcServer-A' },
  ]);
  await socket.emitWithAck('workers:watch', { installation, id });
  await hold({ address: 'RPC/A/CALLNAT', workers: 2 });
  await expect.poll(() => changes.at(-1)).toMatchObject({ id, kpis: { activeWorkers: 2 } });
  await expect.poll(() => workers.at(-1)).toBe(2);
  expect(changes.at(-1)).not.toHaveProperty('margins');
});

test('a service that nobody claims can be observed, once', async () => {
  const { api, hold } = await startEstate();
  await hold({ address: 'RPC/A/CALLNAT', workers: 2 });
  const services = async () => (await api('GET /brokers/:broker/services', { params })).items;
  await expect
    .poll(services)
    .toEqual([{ address: 'RPC/A/CALLNAT', servers: 2, pending: 0, claimedBy: [], unclaimed: 2 }]);
  const observe = () => api('POST /brokers/:broker/observations', { params, body: { address: 'RPC/A/CALLNAT' } });
  expect(await observe()).toMatchObject({ installation: 'observed', name: 'A', managed: false, status: 'ONLINE' });
  expect((await services())[0].claimedBy).toHaveLength(1);
  await expect(observe()).rejects.toThrow('already observes');
});

test('a running server goes by the file it started with, until it is restarted', async () => {
  const { addInstance, act, instance } = await startEstate();
  const { ref, path } = await addInstance('Pay');
  await act(ref, 'start');
  writeFileSync(path, readFileSync(path, 'utf8').replace('RPC/PAY/', 'RPC/OTHER/'));
  await expect
    .poll(() => instance(ref))
    .toMatchObject({ restartNeeded: true, status: 'ONLINE', address: 'RPC/PAY/CALLNAT' });
  await act(ref, 'restart');
  expect(await instance(ref)).toMatchObject({ restartNeeded: false, status: 'ONLINE', address: 'RPC/OTHER/CALLNAT' });
});

test('a server that encrypts its own password needs no restart for that', async () => {
  const { addInstance, act, instance, services } = await startEstate();
  const { ref, path } = await addInstance('Pay', { settings: { 'entirex.server.password': 'first' } });
  await act(ref, 'start');
  const rewrite = async (from, to) => {
    writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
    await services.inventory.readConfig(services.inventory.get(ref));
    return (await instance(ref)).restartNeeded;
  };
  expect(await rewrite('password=first', 'password=\nentirex.server.password.e=AB12')).toBe(false);
  expect(await rewrite('password=\n', 'password=second\n')).toBe(true);
});

test('adoption refuses a file that is missing, outside or taken; deletion refuses a running instance', async () => {
  const { api, addInstance, act } = await startEstate();
  const { ref, path, kind, configFile } = await addInstance('Pay');
  const adopt = (configFile) =>
    api('POST /installations/:installation/adoptions', {
      params: ref,
      body: { name: 'Two', kind, configFile, startScript: null },
    });
  await expect(adopt('none.properties')).rejects.toThrow('There is no file');
  await expect(adopt('../x.properties')).rejects.toThrow('outside');
  await expect(adopt(`./${configFile}`)).rejects.toThrow('already belongs');
  await act(ref, 'start');
  const remove = () => api('DELETE /instances/:installation/:id', { params: ref, query: { files: 'delete' } });
  await expect(remove()).rejects.toThrow('Stop it first');
  await act(ref, 'stop');
  await remove();
  expect([existsSync(path), (await api('GET /instances')).total]).toEqual([false, 0]);
});
