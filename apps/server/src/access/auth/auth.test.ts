import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@exx/contract';
import { expect, test } from 'vitest';
import { startConsole } from '../../testing/test-console.ts';

const PASSWORD = 'correct horse battery';
const signIn = (url, body, headers = {}) =>
  fetch(`${url}/api/v1/session`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  });
const cookieOf = (response) => response.headers.get('set-cookie').split(';')[0];
const statusWith = async (url, cookie) => (await fetch(`${url}/api/v1/session`, { headers: { cookie } })).status;
const outcome = (socket) =>
  new Promise((resolve) =>
    socket.on('connect', () => resolve('connected')).on('connect_error', (e) => resolve(e.message)),
  );

test('the first start writes a private token, and no password works', async () => {
  const { url, dataFolder, api } = await startConsole();
  expect(statSync(join(dataFolder, 'admin.token')).mode & 0o777).toBe(0o600);
  expect(await api('GET /session')).toEqual({
    user: 'admin',
    grants: [{ installation: null, role: 'administrator' }],
    hasPassword: false,
    issuer: null,
  });
  for (const password of ['', 'admin']) expect((await signIn(url, { user: 'admin', password })).status).toBe(401);
});

test('a link signs in exactly once, with a cookie that scripts and other sites cannot use', async () => {
  const server = await startConsole();
  const link = (await server.signInLink()).split('#link=')[1];
  await expect(createClient({ url: server.url, token: link })('GET /session')).rejects.toThrow('Sign in');
  const replies = await Promise.all([1, 2, 3].map(() => signIn(server.url, { link })));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 401, 401]);
  const accepted = replies.find(({ ok }) => ok);
  expect(accepted.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Strict/);
  expect(await statusWith(server.url, cookieOf(accepted))).toBe(200);
});

test('passwords are kept as argon2id, tokens as hashes, and a change ends other sessions', async () => {
  const { url, api, token, dataFolder, services } = await startConsole();
  await api('PUT /session/password', { body: { password: PASSWORD } });
  expect((await services.users.find('admin')).passwordHash).toMatch(/^\$argon2id\$/);
  const stored = ['console.db', 'console.db-wal']
    .map((name) => readFileSync(join(dataFolder, name), 'latin1'))
    .join('');
  expect([stored.includes(PASSWORD), stored.includes(token)]).toEqual([false, false]);

  const cookie = cookieOf(await signIn(url, { user: 'Admin', password: PASSWORD }));
  expect(await statusWith(url, cookie)).toBe(200);
  const body = { password: 'another long password' };
  await expect(api('PUT /session/password', { body })).rejects.toThrow('not your current password');
  await api('PUT /session/password', { body: { ...body, current: PASSWORD } });
  expect(await statusWith(url, cookie)).toBe(401);
});

test('guesses are throttled, also when they come at once', async () => {
  const { url } = await startConsole();
  const replies = await Promise.all(Array.from({ length: 14 }, () => signIn(url, { user: 'admin', password: 'x' })));
  expect(replies.filter(({ status }) => status === 429)).toHaveLength(4);
});

test('an expired session is refused', async () => {
  const { url, services, signInLink } = await startConsole();
  const cookie = cookieOf(await signIn(url, { link: (await signInLink()).split('#link=')[1] }));
  await services.store.updateTable('credentials').set({ expiresAt: '2020-01-01T00:00:00.000Z' }).execute();
  expect(await statusWith(url, cookie)).toBe(401);
});

test('sockets need credentials and the own origin, and close when their token is revoked', async () => {
  const { url, api, connect } = await startConsole();
  const { id, token } = await api('POST /tokens', { body: { name: 'script' } });
  expect(await outcome(connect({}))).toBe('unauthenticated');
  expect(await outcome(connect({ auth: { token: 'wrong' } }))).toBe('unauthenticated');
  expect(await outcome(connect({ auth: { token }, extraHeaders: { origin: 'http://other.example' } }))).toBe(
    'websocket error',
  );
  const socket = connect({ auth: { token }, extraHeaders: { origin: url } });
  expect(await outcome(socket)).toBe('connected');
  await api('DELETE /tokens/:token', { params: { token: String(id) } });
  await expect.poll(() => socket.connected).toBe(false);
});

test('a page of another origin cannot make changes', async () => {
  const { url, signInLink } = await startConsole();
  const link = (await signInLink()).split('#link=')[1];
  for (const origin of ['http://other.example', 'http://127.0.0.1:1', 'null']) {
    expect((await signIn(url, { link }, { origin })).status).toBe(403);
  }
  expect((await signIn(url, { link }, { origin: url })).status).toBe(200);
});
