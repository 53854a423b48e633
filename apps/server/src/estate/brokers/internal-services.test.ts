import { expect, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

const params = { broker: 'ETB001' };
const address = 'RPC/PAY/CALLNAT';
const builtInServices = ['DEPLOYMENT', 'EXTRACTOR'];

test('internal services show in the object lists only, and their workers count once', async () => {
  const { api, hold, load, services, url, token } = await startEstate();
  const poller = services.brokers.get('ETB001');
  await hold({ address, workers: 3, builtInServices });
  load({ address, clients: 2, workMs: 60_000 });
  await expect.poll(async () => (await poller.refresh())?.workers.get(address)).toEqual({ active: 3, busy: 2 });

  const objects = await api('GET /brokers/:broker/objects/:type', { params: { ...params, type: 'SERVICE' } });
  expect(objects.items.map((item) => `${item['SERVER-NAME']}/${item.SERVICE}`)).toEqual(
    expect.arrayContaining(['ETBCIS/INFO', 'RPCCIS/CALLNAT', 'PAY/DEPLOYMENT', 'PAY/EXTRACTOR']),
  );
  expect((await api('GET /brokers/:broker/services', { params })).items).toMatchObject([{ address, servers: 3 }]);
  expect((await api('GET /brokers/:broker/traffic', { params })).items).toMatchObject([{ address, servers: 3 }]);
  expect(await api('GET /brokers/:broker/overview', { params })).toMatchObject({ serviceCount: 1 });
  const metrics = await (await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${token}` } })).text();
  expect(metrics.match(/^sag_etb_active_servers.*/gm)).toEqual([
    `sag_etb_active_servers{broker="ETB001",service="${address}"} 3`,
  ]);
});

test('a new server of several services costs one request for each, once', async () => {
  const { api, hold, broker, services, connection } = await startEstate();
  await api('PUT /brokers/:broker', { params, body: { ...connection, pollWatchedMs: 60_000, pollIdleMs: 60_000 } });
  const poller = services.brokers.get('ETB001');
  for (const name of ['A', 'B', 'C']) await hold({ address: `RPC/${name}/CALLNAT`, workers: 1, builtInServices });
  await poller.refresh();
  await hold({ address, workers: 2, builtInServices });
  const before = broker.infoRequests;
  await poller.refresh();
  const { serversByAddress } = await poller.refresh();
  expect(broker.infoRequests - before).toBe(3 + 3 + 3);
  expect([address, 'RPC/A/CALLNAT'].map((each) => serversByAddress.get(each).length)).toEqual([2, 1]);
});
