import { clientEvents, routes } from '@exx/contract';
import { expect, test } from 'vitest';
import { startConsole } from '../../testing/test-console.ts';

const call = (url, key, headers = {}, body = undefined) =>
  fetch(`${url}/api/v1${key.split(' ')[1].replace(/:\w+/g, 'none')}`, { method: key.split(' ')[0], headers, body });

test('only the health check and sign-in answer without credentials', async () => {
  const { url } = await startConsole();
  expect((await fetch(`${url}/healthz`)).status).toBe(200);
  for (const key of [...Object.keys(routes), 'GET /nothing'].filter((key) => routes[key]?.access !== 'public')) {
    expect([key, (await call(url, key)).status]).toEqual([key, 401]);
  }
});

test('every route and event of the contract has a handler, and OpenAPI lists every route', async () => {
  const { url, token, api, connect } = await startConsole();
  const { paths } = await api('GET /openapi.json');
  for (const key of Object.keys(routes)) {
    const [method, path] = key.split(' ');
    expect(paths[path.replace(/:(\w+)/g, '{$1}')]).toHaveProperty(method.toLowerCase());
    const reply = await call(url, key, { authorization: `Bearer ${token}` });
    const code = reply.ok ? 'ok' : (await reply.json()).code;
    expect(`${key} ${code}`).not.toMatch(/ (no-route|internal)$/);
  }
  const socket = connect();
  for (const name of Object.keys(clientEvents)) {
    const { problem } = await socket.emitWithAck(name, { installation: 'none', id: 'none' });
    expect(`${name} ${problem?.code}`).not.toMatch(/ (no-event|internal)$/);
  }
  expect(await socket.emitWithAck('constructor', {})).toMatchObject({ problem: { code: 'no-event' } });
});

test('bad input is a problem that names the field, and never quotes a secret', async () => {
  const { url, token } = await startConsole();
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const invalid = await call(url, 'POST /brokers', headers, JSON.stringify({ name: '../x', brokerId: '' }));
  expect(invalid.headers.get('content-type')).toContain('application/problem+json');
  expect((await invalid.json()).errors.map(({ field }) => field).sort()).toEqual(['brokerId', 'name']);

  const broken = await call(url, 'POST /brokers', headers, '{"password": hunter2}');
  expect([broken.status, (await broken.text()).includes('hunter2')]).toEqual([400, false]);
  expect((await call(url, 'POST /brokers', { ...headers, 'content-type': 'text/plain' }, '{}')).status).toBe(415);
  const large = await call(url, 'POST /session', { 'content-type': 'application/json' }, `"${'x'.repeat(9000)}"`);
  expect(large.status).toBe(413);
});
