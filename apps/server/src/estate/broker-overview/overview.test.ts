import type { BrokerMap } from '@exx/contract';
import { expect, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

const params = { broker: 'ETB001' };
const address = 'RPC/SLOW/CALLNAT';
const patient = { timeout: 20_000 };

test('shows a saturated service, and marks the last figures stale when the broker has gone', async () => {
  const { api, hold, load, broker } = await startEstate();
  const overview = () => api('GET /brokers/:broker/overview', { params });
  await hold({ address, workers: 1 });
  await expect.poll(async () => (await overview()).services[0], patient).toMatchObject({ requestRate: 0 });
  expect((await overview()).load).toMatchObject({ requestRate: 0, occupiedShare: null, dynamicMemory: true });

  load({ address, clients: 4, workMs: 50 });
  await expect.poll(async () => (await overview()).load?.occupiedShare ?? 0, patient).toBeGreaterThan(0.5);
  const [service] = (await api('GET /brokers/:broker/traffic', { params })).items;
  expect(service).toMatchObject({ address, servers: 1, trouble: 'saturated' });
  // One worker at 50 ms a request.
  expect(service?.requestRate).toBeLessThan(30);

  await broker.close();
  await expect.poll(async () => (await overview()).staleSince, patient).not.toBeNull();
  expect((await overview()).load?.requestRate).toBeGreaterThan(0);
});

test('leaves out what a broker of CIS version 4 does not report', async () => {
  const { api } = await startEstate({ broker: { cisVersion: 4 } });
  const read = async () => (await api('GET /brokers/:broker/overview', { params })).load;
  await expect.poll(read, patient).not.toBeNull();
  const load = await read();
  for (const field of ['cpu', 'dynamicMemory', 'hostName', 'usage.storage']) expect(load).not.toHaveProperty(field);
  expect(load?.usage.longBuffers).toMatchObject({ grows: false });
});

test('maps clients, unclaimed servers, and a stopped instance with its back end', async () => {
  const { connect, hold, load, addInstance } = await startEstate();
  const { ref } = await addInstance('Payroll');
  await hold({ address, workers: 2, userId: 'BATCH' });
  load({ address, clients: 2, workMs: 500, userId: 'WEBSHOP' });
  const socket = connect();
  let map: BrokerMap | undefined;
  socket.on('map:changed', (changed) => {
    map = changed;
  });
  expect(await socket.emitWithAck('map:watch', { broker: 'NONE' })).toMatchObject({ problem: { status: 404 } });
  await socket.emitWithAck('map:watch', params);
  await expect
    .poll(() => map?.services, patient)
    .toMatchObject([
      {
        address: 'RPC/PAYROLL/CALLNAT',
        registered: false,
        trouble: 'down',
        requestRate: null,
        rpcServers: [{ instance: ref, status: 'STOPPED', backEnd: expect.stringMatching(/.:\d+$/) }],
      },
      {
        address,
        clients: [{ user: expect.stringContaining('WEBSHOP'), conversations: 2 }],
        rpcServers: [{ instance: null, name: 'BATCH', workers: 2, busy: 2 }],
      },
    ]);
});
