import { linkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

async function setUp() {
  const estate = await startEstate();
  const { ref, path } = await estate.addInstance('Payroll');
  async function search(query) {
    const socket = estate.connect();
    const events = [];
    socket.on('log:found', ({ event }) => events.push(event));
    const reply = await socket.emitWithAck('log:search', { ...ref, log: 'server', search: 'a', ...query });
    return { socket, events, reply };
  }
  const headers = { authorization: `Bearer ${estate.token}` };
  const get = (tail) => fetch(`${estate.url}/api/v1/instances/local/${ref.id}/${tail}`, { headers });
  return { search, get, config: path, at: (name = 'server.log') => join(dirname(path), name) };
}

it('counts every matching line, lists the first thousand, and explains a bad expression', async () => {
  const { search, at } = await setUp();
  writeFileSync(at(), 'ok\nan Error (x)\n'.repeat(1500));
  const { events } = await search({ pattern: 'error (' });
  await expect.poll(() => events.at(-1)).toMatchObject({ type: 'done', total: 1500 });
  const hits = events.flatMap((event) => event.hits);
  expect([hits.length, hits[1]]).toEqual([1000, { offset: 19, before: 'an ', match: 'Error (', after: 'x)' }]);
  expect((await search({ pattern: 'error (', regex: true })).reply.problem.detail).toContain('Unterminated group');
});

it('limits searches at once, and frees a place on cancel and on disconnect', async () => {
  const { search, at } = await setUp();
  writeFileSync(at(), 'a\n');
  truncateSync(at(), 2 ** 42);
  const endless = () => search({ pattern: 'never there' });
  const running = [await endless(), await endless(), await endless(), await endless()];
  async function outcome() {
    const { socket, events } = await endless();
    await expect.poll(() => events[0]).toBeDefined();
    await socket.emitWithAck('log:cancel-search', { search: 'a' });
    return events[0].message ?? 'admitted';
  }
  expect(await outcome()).toContain('4 searches are running');
  await running[0].socket.emitWithAck('log:cancel-search', { search: 'a' });
  expect(await outcome()).toBe('admitted');
  await endless();
  running[1].socket.close();
  await expect.poll(outcome).toBe('admitted');
  expect(running[2].events.at(-1)?.type).not.toBe('error');
});

it('downloads byte for byte, singly and as a zip, and cuts off a download whose file is truncated', async () => {
  const { get, at } = await setUp();
  const bytes = Buffer.from(Array.from({ length: 2_500_000 }, (_, n) => (n * 7) % 253));
  writeFileSync(at(), bytes);
  writeFileSync(at('server.log.1'), '');
  const reply = await get('logs/server/raw');
  expect(reply.headers.get('content-disposition')).toBe('attachment; filename=server.log');
  expect(bytes.equals(Buffer.from(await reply.arrayBuffer()))).toBe(true);
  const zip = unzipSync(new Uint8Array(await (await get('log-archive')).arrayBuffer()));
  expect(Object.keys(zip)).toEqual(['server.log', 'server.log.1']);
  expect(bytes.equals(zip['server.log'])).toBe(true);

  for (const route of ['logs/server/raw', 'log-archive']) {
    truncateSync(at(), 2 ** 33);
    const begun = await get(route);
    truncateSync(at(), 0);
    await expect(begun.arrayBuffer()).rejects.toThrow('terminated');
  }
});

it('neither searches nor hands out a config file that poses as a log', async () => {
  const { search, get, at, config } = await setUp();
  linkSync(config, at());
  expect((await search({ pattern: 'e' })).reply.problem.code).toBe('not-a-log');
  expect((await get('logs/server/raw')).status).toBe(403);
  const zip = unzipSync(new Uint8Array(await (await get('log-archive')).arrayBuffer()));
  expect(Object.keys(zip)).toEqual(['LEFT-OUT.txt']);
  expect(strFromU8(zip['LEFT-OUT.txt'])).toContain('not shown as a log');
});
