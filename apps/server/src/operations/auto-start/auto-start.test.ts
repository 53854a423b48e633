import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addBroker, freePort, setFault } from '@exx/sandbox';
import { expect, test } from 'vitest';
import { startConsole } from '../../testing/test-console.ts';
import { startEstate } from '../../testing/test-estate.ts';

const ROUTE = '/instances/:installation/:id/auto-start';
const quick = { withConsole: false, afterCrash: true, maxAttempts: 1, delaySeconds: 1, stableSeconds: 600 };
const optIn = ({ api }, params, settings = {}) => api(`PUT ${ROUTE}`, { params, body: { ...quick, ...settings } });
const ownJobs = async ({ services }) =>
  (await services.jobs.list({ limit: 50 })).items.filter(({ user }) => user === 'console').reverse();

async function running(settings = {}, options = {}) {
  const estate = await startEstate(options);
  const { ref, path } = await estate.addInstance('Pay');
  await estate.act(ref, 'start');
  await optIn(estate, ref, settings);
  const state = () => estate.api(`GET ${ROUTE}`, { params: ref });
  return { ...estate, ref, path, state, crash: () => setFault(path, 'crash') };
}

test('a crash is followed by restarts up to the limit, after which it stays FAILED and says so', async () => {
  const estate = await running();
  await estate.crash();
  await expect.poll(() => ownJobs(estate)).toMatchObject([{ action: 'start', status: 'DONE' }]);
  await estate.crash();
  const message = () => estate.services.inventory.get(estate.ref).failure?.message;
  await expect.poll(message).toContain('gave up after 1 restart');
  expect(await estate.state()).toMatchObject({ attempts: 1, nextAttemptAt: null });
  expect((await estate.instance(estate.ref)).status).toBe('FAILED');

  await optIn(estate, estate.ref, { maxAttempts: 3, delaySeconds: 100 });
  const crashedAt = Date.parse(estate.services.inventory.get(estate.ref).failure.at);
  expect(Date.parse((await estate.state()).nextAttemptAt) - crashedAt).toBe(200_000);
  await estate.act(estate.ref, 'stop');
  expect(await estate.state()).toMatchObject({ nextAttemptAt: null, obstacle: expect.stringContaining('stopped it') });
});

test('a restart waits for the end of a maintenance window', async () => {
  const estate = await running();
  const body = { scope: { type: 'everything' }, endsAt: new Date(Date.now() + 600_000).toISOString(), note: 'Patch' };
  const { id } = await estate.api('POST /maintenance-windows', { body });
  await estate.crash();
  await expect.poll(estate.state).toMatchObject({ attempts: 0, obstacle: expect.stringContaining('maintenance') });
  await estate.api('DELETE /maintenance-windows/:window', { params: { window: String(id) } });
  await expect.poll(() => ownJobs(estate)).toMatchObject([{ status: 'DONE' }]);
});

test('a stable run resets the count, and refused credentials are not sent again', async () => {
  const estate = await running({ stableSeconds: 1, maxAttempts: 5 }, { broker: { guardedUsers: { ANN: 'right' } } });
  await estate.crash();
  await expect.poll(() => ownJobs(estate)).toMatchObject([{ status: 'DONE' }]);
  await expect.poll(estate.state).toMatchObject({ attempts: 0 });
  appendFileSync(estate.path, 'entirex.server.userid=ANN\nentirex.server.password=wrong\n');
  await estate.crash();
  await expect.poll(estate.state).toMatchObject({ nextAttemptAt: null, obstacle: expect.stringContaining('refused') });
  expect(estate.broker.failedLogons).toBe(1);
});

test.each([
  ['HOT', ['EntireXBroker-ETB001', 'EntireXCore-RpcServerImsConnect-Pay']],
  ['COLD', []],
])('with PSTORE=%s the console starts %j, in that order', async (mode, expected) => {
  const first = await startEstate();
  const port = await freePort();
  const brokerId = `127.0.0.1:${port}`;
  await first.api('POST /brokers', { body: { ...first.connection, name: 'OWN', brokerId } });
  const server = await first.addInstance('Pay', { brokerId });
  const files = await addBroker(first.root, { port, endWithParent: true });
  const attributes = join(first.root, files.configFile);
  writeFileSync(attributes, readFileSync(attributes, 'utf8').replace('HOT', mode));
  const { ref } = await first.services.inventory.add({ installation: 'local', ...files });
  for (const each of [server.ref, ref]) await optIn(first, each, { withConsole: true });
  await first.close();

  const second = await startConsole({ dataFolder: first.dataFolder });
  await expect.poll(() => ownJobs(second)).toMatchObject(expected.map((id) => ({ instance: { id }, status: 'DONE' })));
  const { obstacle } = await second.api(`GET ${ROUTE}`, { params: ref });
  expect(obstacle).toEqual(mode === 'COLD' ? expect.stringContaining('COLD') : null);
});

test('a console without an extension has no scenarios', async () => {
  expect(await (await startConsole()).api('GET /scenarios')).toEqual({ items: [], total: 0 });
});
