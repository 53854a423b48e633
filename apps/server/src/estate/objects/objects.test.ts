import { expect, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';
import { readableTypes } from './objects.ts';

const broker = 'ETB001';
const params = { broker };
let ids = 0;

async function watch(socket, type, narrowing = {}) {
  const id = String(++ids);
  const seen = { id, status: null, rows: new Map(), items: () => [...seen.rows.values()] };
  function apply({ status, set, patched, removed }) {
    seen.status = status;
    for (const key of removed) seen.rows.delete(key);
    for (const [key, record] of set) seen.rows.set(key, record);
    for (const [key, patch] of patched) Object.assign(seen.rows.get(key), patch);
  }
  socket.on('objects:changed', (changes) => changes.id === id && apply(changes));
  socket.emit('objects:watch', { id, broker, type, ...narrowing }, ({ data }) => apply(data));
  await expect.poll(() => seen.status?.readAt ?? seen.status?.error).toBeTruthy();
  return seen;
}

test('20 watchers cost the same calls as one, and none after they leave', async () => {
  const { connect, services, broker: sandbox } = await startEstate();
  /** Readings of the watched type during some polls, each of which is three requests itself. */
  async function extraCalls(polls = 4) {
    const counts = [];
    const note = () => counts.push(sandbox.infoRequests);
    services.brokers.on('changed', note);
    await expect.poll(() => counts.length).toBeGreaterThan(polls + 1);
    services.brokers.off('changed', note);
    return counts[polls + 1] - counts[1] - 3 * polls;
  }
  const sockets = Array.from({ length: 20 }, () => connect());
  const first = await watch(sockets[0], 'CLIENT');
  // At most one a poll: a busy machine may make it skip some.
  const oncePerPoll = (calls) => calls >= 0 && calls <= 4;
  const { readAt } = first.status;
  expect(await extraCalls()).toSatisfy(oncePerPoll);
  await expect.poll(() => first.status.readAt).not.toBe(readAt);
  await Promise.all(sockets.slice(1).map((socket, at) => watch(socket, 'CLIENT', { search: `user ${at % 5}` })));
  expect(await extraCalls()).toSatisfy(oncePerPoll);
  await sockets[0].emitWithAck('objects:unwatch', { id: first.id });
  for (const socket of sockets.slice(1)) socket.close();
  await expect.poll(() => extraCalls(2)).toBe(0);
});

test('busy servers are listed under their service and instance, and rows follow the broker', async () => {
  const { connect, hold, load, api, broker: sandbox } = await startEstate();
  const address = 'RPC/A/CALLNAT';
  await hold({ address, workers: 2 });
  await hold({ address: 'RPC/B/CALLNAT', workers: 1 });
  const socket = connect();
  const servers = await watch(socket, 'SERVER', { where: { address } });
  const lists = [];
  socket.on('services:changed', ({ items }) => lists.push(items));
  await socket.emitWithAck('services:watch', { id: 'services', broker });
  await expect.poll(servers.items).toMatchObject([{ activity: 'idle' }, { activity: 'idle' }]);
  const { installation, id } = await api('POST /brokers/:broker/observations', { params, body: { address } });
  load({ address, clients: 2, workMs: 30_000 });
  const busy = { activity: 'busy', address, 'WAIT-SERVICE': '', instance: `${installation}/${id}` };
  await expect.poll(servers.items).toMatchObject([busy, busy]);
  await expect.poll(() => lists.at(-1)?.[0]).toMatchObject({ address, servers: 2, claimedBy: [{ installation, id }] });
  await sandbox.close();
  await expect.poll(() => servers.status).toMatchObject({ stale: true, error: { kind: 'unreadable' } });
  expect(servers.items()).toHaveLength(2);
});

test.each([
  [
    4,
    [
      'TCP',
      'SSL',
      'NET',
      'SECURITY',
      'CMDLOG_FILTER',
      'PSFCTREE',
      'POOL_USAGE',
      'RESOURCE_USAGE',
      'STATISTICS',
      'USER',
      'WORKER_USAGE',
      'UOW_STATISTICS',
    ],
  ],
  [8, ['UOW_STATISTICS']],
])('a broker at CIS version %i names the types it lacks, and shows the others', async (cisVersion, lacking) => {
  const socket = (await startEstate({ broker: { cisVersion } })).connect();
  const seen = await Promise.all(readableTypes.map((type) => watch(socket, type)));
  const failed = readableTypes.flatMap((type, at) =>
    seen[at].status.error ? `${type} ${seen[at].status.error.kind}` : [],
  );
  expect(failed.sort()).toEqual(lacking.map((type) => `${type} unsupported`).sort());
});

test('on a secured broker, a layout is unconfirmed until a record of its size has come', async () => {
  const socket = (await startEstate({ broker: { users: { ADMIN: 'secret' } } })).connect();
  expect((await watch(socket, 'SECURITY')).status).toMatchObject({ total: 1, unconfirmed: false, error: null });
  expect((await watch(socket, 'CMDLOG_FILTER')).status).toMatchObject({ total: 0, unconfirmed: true });
  expect((await watch(socket, 'PSF')).status).toMatchObject({ total: 0, unconfirmed: false });
});

test('records of an unknown size give no values, and other types are still read', async () => {
  const socket = (await startEstate({ broker: { recordPadding: { SERVICE: 8 } } })).connect();
  const [services, workers, whole] = await Promise.all(
    ['SERVICE', 'WORKER', 'BROKER'].map((type) => watch(socket, type)),
  );
  expect(services.status).toMatchObject({ readAt: null, error: { kind: 'layout' } });
  expect(services.items()).toEqual([]);
  for (const { status } of [workers, whole]) expect(status).toMatchObject({ error: null, stale: false });
});

test('a slow broker holds up no watch, and its rows are marked stale until it answers', async () => {
  const { connect, broker: sandbox } = await startEstate();
  const socket = connect();
  const workers = await watch(socket, 'WORKER');
  sandbox.delayMs = 1000;
  const { data } = await socket.emitWithAck('objects:watch', { id: 'late', broker, type: 'CLIENT' });
  expect(data.status).toMatchObject({ readAt: null, error: null });
  await expect.poll(() => workers.status.stale).toBe(true);
  sandbox.delayMs = 0;
  await expect.poll(() => workers.status).toMatchObject({ stale: false, error: null });
});

test('an unknown type or broker, and too many watches, are refused', async () => {
  const socket = (await startEstate()).connect();
  const ask = (id, more) => socket.emitWithAck('objects:watch', { id, broker, type: 'BROKER', ...more });
  expect((await ask('a', { type: 'TRANSPORT' })).problem.detail).toContain('is no CIS object type');
  expect((await ask('a', { broker: 'OTHER' })).problem.status).toBe(404);
  const replies = await Promise.all(Array.from({ length: 33 }, (_, at) => ask(`w${at}`)));
  expect(replies.flatMap(({ problem }) => problem?.code ?? [])).toEqual(['too-many-watches']);
});
