import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

const configFile = 'EntireX/config/rpc/EntireXCore-RpcServerImsConnect-Orders/entirex.imsconnect.properties';
const server = { ServerAddress: 'RPC/ORDERS/CALLNAT', ServerAdminport: '5757' };
const ims = { ...server, ImsHost: 'localhost', ImsPort: '3838', ImsDataStoreId: 'IMSA' };
const orders = { installation: 'local', kind: 'RpcServerImsConnect', name: 'Orders', fields: ims };
const refusedFor = (field) => ({ problem: { errors: [{ field }] } });

test.each([
  ['RpcServerImsConnect', ims],
  ['RpcServerC', server],
  ['RpcServerJava', server],
  ['RpcServerMicroFocus', server],
  ['RpcServerCicsEci', { ...server, CicsHost: 'localhost', CicsPort: '1435', CicsTransaction: 'CSMI' }],
])('a new %s has a private file and starts', async (kind, fields) => {
  const { api, broker, root, act, instance } = await startEstate();
  const [BrokerHost, BrokerPort] = broker.brokerId.split(':');
  const body = { ...orders, kind, fields: { ...fields, BrokerHost, BrokerPort } };
  const plan = await api('POST /instance-tests', { body });
  expect(existsSync(join(root, plan.configFile))).toBe(false);
  const { installation, id } = await api('POST /instances', { body });
  expect(statSync(join(root, plan.configFile)).mode & 0o777).toBe(0o600);
  expect((await act({ installation, id }, 'start')).error).toBeNull();
  expect(await instance({ installation, id })).toMatchObject({ status: 'ONLINE', address: server.ServerAddress });
});

test('a bad or taken name, a taken port and an existing file are refused by field', async () => {
  const { api, root } = await startEstate();
  const create = (body) => api('POST /instances', { body: { ...orders, ...body } });
  const path = join(root, configFile);
  mkdirSync(dirname(path));
  writeFileSync(path, 'mine');
  await expect(create()).rejects.toMatchObject(refusedFor('name'));
  expect(readFileSync(path, 'utf8')).toBe('mine');
  await expect(create({ name: '../x' })).rejects.toMatchObject(refusedFor('name'));

  const both = await Promise.allSettled([create({ name: 'A' }), create({ name: 'B' })]);
  expect(both.flatMap(({ reason }) => reason ?? [])).toMatchObject([refusedFor('ServerAdminport')]);
  const { items } = await api('GET /instances');
  const twin = { name: items[0].name.toLowerCase(), fields: { ...ims, ServerAdminport: '5758' } };
  await expect(create(twin)).rejects.toMatchObject(refusedFor('name'));
  expect(readdirSync(join(root, 'EntireX/config/rpc'))).toHaveLength(2);
});

test('a file that cannot be written leaves no instance, and what was there stays', async () => {
  const { api, root } = await startEstate();
  writeFileSync(dirname(join(root, configFile)), 'in the way');
  await expect(api('POST /instances', { body: orders })).rejects.toThrow(/Cannot write/);
  expect((await api('GET /instances')).total).toBe(0);
  expect(readFileSync(dirname(join(root, configFile)), 'utf8')).toBe('in the way');
});

test('the root may be the EntireX folder itself, and a missing start script is said', async () => {
  const { api, root } = await startEstate();
  rmSync(join(root, 'EntireX/bin/imsconnectserver.bsh'));
  await api('POST /installations', { body: { name: 'inner', root: join(root, 'EntireX') } });
  expect(await api('POST /instance-tests', { body: { ...orders, installation: 'inner' } })).toMatchObject({
    errors: [],
    fields: { BrokerUser: 'Orders', BrokerPassword: '' },
    configFile: configFile.replace('EntireX/', ''),
    startScript: null,
  });
});

test('an administration port that another installation on the host uses is refused, without naming its instance', async () => {
  const { api, broker, root } = await startEstate();
  const [BrokerHost, BrokerPort] = broker.brokerId.split(':');
  const body = { ...orders, fields: { ...ims, BrokerHost, BrokerPort } };
  await api('POST /instances', { body });
  const otherRoot = join(root, 'other');
  mkdirSync(otherRoot);
  await api('POST /installations', { body: { name: 'other', root: otherRoot } });
  const message = 'An instance of another installation on this host already uses the administration port 5757.';
  await expect(api('POST /instances', { body: { ...body, installation: 'other' } })).rejects.toMatchObject({
    problem: { errors: [{ field: 'ServerAdminport', message }] },
  });
});
