import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type Client, createClient } from '@exx/contract';
import { type RunningServer, startServer } from '@exx/server';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DemoEstate } from './demo-estate.ts';

const dataFolder = mkdtempSync(join(tmpdir(), 'exxc-scenarios-'));
let server: RunningServer;
let api: Client;

async function open() {
  server = await startServer({
    dataFolder,
    host: '127.0.0.1',
    port: 0,
    loopbackOnly: true,
    extension: new DemoEstate(),
  });
  api = createClient({ url: server.url, token: readFileSync(join(dataFolder, 'admin.token'), 'utf8').trim() });
}
beforeAll(open, 60_000);
afterAll(async () => {
  await server.close();
  rmSync(dataFolder, { recursive: true });
});

const set = (scenario, active) => api('PUT /scenarios/:scenario', { params: { scenario }, body: { active } });
const instances = async () => (await api('GET /instances')).items;
const named = (name) => async () => (await instances()).find((each) => each.name === name);
const entryOf = (name) => server.services.inventory.all().find(({ row }) => row.name === name);
const logOf = (name) => readFileSync(join(dataFolder, 'sandbox', dirname(entryOf(name).row.configFile), 'server.log'));
const notOnline = async () => (await instances()).filter(({ status }) => status !== 'ONLINE').map(({ name }) => name);

async function during(scenario, check) {
  const payroll = entryOf('Payroll').run;
  expect(await set(scenario, true)).toMatchObject({ active: true });
  await check();
  expect(await set(scenario, false)).toMatchObject({ active: false });
  await expect.poll(notOnline).toEqual([]);
  expect(entryOf('Payroll').run).toBe(payroll);
}

test('a crash leaves its exit code and stack trace', () =>
  during('process-dead', async () => {
    expect(await named('Claims')()).toMatchObject({ status: 'FAILED' });
    const lastLines = expect.arrayContaining([expect.stringMatching(/^ +at /)]);
    expect(entryOf('Claims').failure).toMatchObject({ exitCode: 70, lastLines });
  }));

test.each([
  ['wrong-broker', 'Orders', '02150148', 'UNKNOWN'],
  ['service-not-defined', 'Accounts', '00210043', 'UNRESPONSIVE'],
  ['bad-credentials', 'Orders', '00080003', 'UNRESPONSIVE'],
])('%s leaves %s alive, with %s in its log', (scenario, name, code, status) =>
  during(scenario, async () => {
    await expect.poll(() => String(logOf(name))).toMatch(new RegExp(`${code}.*trying again`));
    await expect.poll(named(name)).toMatchObject({ status, pid: expect.any(Number) });
  }),
);

test.each([
  ['saturated', 'Pricing'],
  ['config-change', 'Accounts'],
])('%s queues requests for %s', (scenario, name) =>
  during(scenario, async () => {
    await expect.poll(async () => (await named(name)()).pending).toBeGreaterThan(0);
  }),
);

test.each(['stuck-replica', 'slow-replica'])('%s occupies all workers of one replica', async (scenario) => {
  const busy = async () => (await named('Quotes')()).kpis.busyWorkers;
  await during(scenario, async () => {
    await expect.poll(busy).toBe(4);
    await expect(set(scenario === 'slow-replica' ? 'stuck-replica' : 'slow-replica', true)).rejects.toThrow('Undo');
  });
  await expect.poll(busy).toBeLessThan(4);
});

test('the servers come back after a broker outage', () =>
  during('broker-outage', async () => {
    expect(await named('ETB001')()).toMatchObject({ status: 'FAILED' });
  }));

test('a demo that ended in a scenario starts healthy', async () => {
  await set('bad-credentials', true);
  await set('stuck-replica', true);
  await server.close();
  await open();
  expect((await api('GET /scenarios')).items.filter(({ active }) => active)).toEqual([]);
  await expect.poll(notOnline).toEqual([]);
});

test("an instance that an older demo gave the vendor's script gets one that passes its file on", async () => {
  await server.services.inventory.update(entryOf('Quotes'), { startScript: 'EntireX/bin/cserver.bsh' });
  await server.close();
  await open();
  expect(entryOf('Quotes').row.startScript).toBe('EntireX/bin/cserver.exxc.bsh');
  await expect.poll(named('Quotes')).toMatchObject({ status: 'ONLINE' });
});
