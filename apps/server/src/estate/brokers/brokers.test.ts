import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { startBroker } from '@exx/sandbox';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startConsole } from '../../testing/test-console.ts';
import { startEstate } from '../../testing/test-estate.ts';

const params = { broker: 'ETB001' };
const stateOf = async (api) => (await api('GET /brokers/:broker', { params })).state;
const objects = (api, type) => api('GET /brokers/:broker/objects/:type', { params: { ...params, type } });

test('objects are keyed by CIS field names, and many askers share one reading', async () => {
  const { api, hold, broker, connection, services } = await startEstate();
  await hold({ address: 'RPC/A/CALLNAT', workers: 3 });
  await api('PUT /brokers/:broker', { params, body: { ...connection, pollWatchedMs: 60_000, pollIdleMs: 60_000 } });
  await services.brokers.get('ETB001').refresh();
  const before = broker.infoRequests;
  expect((await objects(api, 'SERVICE')).items).toContainEqual(
    expect.objectContaining({ 'SERVER-NAME': 'A', 'SERVER-ACT': 3 }),
  );
  await Promise.all(Array.from({ length: 20 }, () => objects(api, 'client')));
  expect(broker.infoRequests - before).toBe(1);
  await expect(objects(api, 'toString')).rejects.toThrow('is no CIS object type');
});

test('busy servers are placed once; after that a poll is three requests', async () => {
  const { hold, load, broker, api, connection, services } = await startEstate();
  for (const [address, workers] of [
    ['RPC/A/CALLNAT', 2],
    ['RPC/B/CALLNAT', 3],
  ]) {
    await hold({ address, workers });
    load({ address, clients: workers, workMs: 30_000 });
  }
  const busy = async () =>
    (await objects(api, 'SERVER')).items.filter((s) => s['USER-ID'] === 'HELD' && !s['WAIT-SERVICE']);
  await expect.poll(busy).toHaveLength(5);
  // A new poller has never seen these servers wait.
  await api('PUT /brokers/:broker', { params, body: { ...connection, pollWatchedMs: 60_000, pollIdleMs: 60_000 } });
  const poller = services.brokers.get('ETB001');
  const { serversByAddress } = await poller.refresh();
  expect(['RPC/A/CALLNAT', 'RPC/B/CALLNAT'].map((address) => serversByAddress.get(address).length)).toEqual([2, 3]);
  const before = broker.infoRequests;
  await poller.refresh();
  expect(broker.infoRequests - before).toBe(3);
  await broker.close();
});

test('a broker that drops or hangs leaves stale figures, and recovers by itself', async () => {
  const { api, hold, broker, instance } = await startEstate();
  await hold({ address: 'RPC/A/CALLNAT', workers: 3 });
  const ref = await api('POST /brokers/:broker/observations', { params, body: { address: 'RPC/A/CALLNAT' } });
  const live = { status: 'ONLINE', staleSince: null, kpis: { activeWorkers: 3, busyWorkers: 0 }, alert: 'ok' };
  const stale = { ...live, status: 'UNKNOWN', staleSince: expect.any(String), alert: null };
  await expect.poll(() => instance(ref)).toMatchObject(live);
  broker.delayMs = 4000;
  await expect.poll(() => instance(ref)).toMatchObject(stale);
  await broker.close();
  await expect.poll(() => stateOf(api)).toBe('unreadable');
  expect(await instance(ref)).toMatchObject(stale);
  expect(await objects(api, 'SERVICE')).toMatchObject({ stale: true });
  const again = await startBroker({ port: broker.port });
  onTestFinished(() => again.close());
  await expect.poll(() => instance(ref), { timeout: 40_000 }).toMatchObject(live);
});

test('a broker that was never read gives no figures rather than zeros', async () => {
  const { api, instance } = await startEstate({ broker: { recordPadding: 4 } });
  const ref = await api('POST /brokers/:broker/observations', { params, body: { address: 'RPC/A/CALLNAT' } });
  await expect.poll(() => stateOf(api)).toBe('unreadable');
  expect(await instance(ref)).toMatchObject({
    status: 'UNKNOWN',
    kpis: { activeWorkers: null, busyWorkers: null },
    pending: null,
  });
});

test('refused credentials are sent once, even across a restart, until someone asks or changes them', async () => {
  const first = await startEstate({ broker: { users: { OPS: 'right-secret' } } });
  const { broker, connection, dataFolder } = first;
  await first.api('PUT /brokers/:broker', { params, body: { ...connection, password: 'wrong-secret' } });
  await expect.poll(() => stateOf(first.api)).toBe('refused');
  await expect(objects(first.api, 'CLIENT')).rejects.toThrow('refused the credentials');
  await first.api('PUT /brokers/:broker', { params, body: { ...connection, password: undefined, pollIdleMs: 300 } });
  await first.close();
  const { api, logged } = await startConsole({ dataFolder });
  await delay(1000);
  expect([await stateOf(api), broker.failedLogons]).toEqual(['refused', 1]);

  await api('POST /brokers/:broker/reconnect', { params });
  expect(broker.failedLogons).toBe(2);
  const saved = await api('PUT /brokers/:broker', { params, body: connection });
  await expect.poll(() => stateOf(api)).toBe('online');
  const files = ['console.db', 'console.db-wal'].map((name) => readFileSync(join(dataFolder, name), 'latin1'));
  expect([JSON.stringify(saved), ...files, ...logged, ...first.logged].join()).not.toMatch(/(right|wrong)-secret/);
});

test('the connection test reports success and failure, and can use the stored password', async () => {
  const { api, connection } = await startEstate({ broker: { users: { OPS: 'right-secret' } } });
  const { brokerId, transport, user } = connection;
  const attempt = (more) => api('POST /broker-tests', { body: { brokerId, transport, user, ...more } });
  expect(await attempt({ name: 'ETB001' })).toMatchObject({ ok: true });
  expect(await attempt({ password: 'no' })).toMatchObject({ ok: false, code: '00080003' });
  expect(await attempt({ transport: 'stub', stubLibrary: '/none/libbroker.so' })).toMatchObject({
    ok: false,
    message: expect.stringContaining('/none/libbroker.so'),
  });
  await expect(api('POST /brokers', { body: { ...connection, name: 'Twin' } })).rejects.toThrow('already added');
});

test('an unavailable security system is asked once a pause, whoever reads, and monitoring resumes by itself', async () => {
  let down = true;
  const { api, broker, services } = await startEstate({ broker: { securityDown: () => down } });
  const poller = services.brokers.get('ETB001');
  for (const _ of [1, 2, 3]) await poller.refresh();
  await expect(poller.use((client) => client.info('CLIENT'))).rejects.toMatchObject({ code: '00080001' });
  expect(await api('GET /brokers/:broker', { params })).toMatchObject({
    state: 'unreadable',
    error: { code: '00080001' },
  });
  await expect.poll(async () => JSON.stringify(await api('GET /diagnosis'))).toContain('The security system of broker');
  expect(broker.failedLogons).toBe(1);

  down = false;
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + 60_000);
  onTestFinished(() => clock.mockRestore());
  await expect.poll(() => stateOf(api)).toBe('online');
});

test.each([
  ['00080255', 'online'],
  ['00080003', 'refused'],
])('after a start with a stored refusal of code %s, the broker is %s', async (code, state) => {
  const { services, close, dataFolder } = await startEstate();
  await services.store
    .updateTable('brokers')
    .set({ refusal: JSON.stringify({ code, message: 'Denied' }) })
    .execute();
  await close();
  const { api } = await startConsole({ dataFolder });
  await expect.poll(() => stateOf(api)).toBe(state);
});
