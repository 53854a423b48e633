import { createClient, type Grant } from '@exx/contract';
import { expect, test } from 'vitest';
import { startConsole, temporaryFolder } from '../../testing/test-console.ts';
import { resetPassword } from '../auth/reset-password.ts';
import { PasswordThrottle } from '../auth/throttle.ts';

const password = 'correct horse';
const viewer: Grant[] = [{ installation: null, role: 'viewer' }];
const params = { user: 'ada' };
const refusal = (status: number) => ({ problem: { status } });

async function startWithUser() {
  const console = await startConsole();
  const { api, url, services } = console;
  await api('POST /users', { body: { name: 'ada', grants: viewer, password } });
  const post = (body: object) =>
    fetch(`${url}/api/v1/session`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  const token = (await services.credentials.issue('token', 'ada')).secret;
  async function open(type: 'session' | 'token') {
    const cookie = type === 'session' && (await post({ user: 'ada', password })).headers.get('set-cookie');
    const socket = console.connect(cookie ? { extraHeaders: { cookie } } : { auth: { token } });
    expect(await socket.emitWithAck('alerts:watch', {})).toHaveProperty('data');
    return () => expect.poll(() => socket.connected, { timeout: 10_000 }).toBe(false);
  }
  return {
    ...console,
    ada: createClient({ url, token }),
    signIn: async (body: object) => (await post(body)).status,
    open,
  };
}

test('each loss of access closes the sockets', async () => {
  const { api, ada, open, signIn } = await startWithUser();
  let closed = await open('token');
  await api('PATCH /users/:user', { params: { user: 'ADA' }, body: { grants: [] } });
  await closed();
  await api('PATCH /users/:user', { params, body: { grants: viewer } });

  closed = await open('token');
  await api('PATCH /users/:user', { params, body: { disabled: true } });
  await closed();
  await expect(ada('GET /session')).rejects.toMatchObject(refusal(401));
  expect(await signIn({ user: 'ada', password })).toBe(401);
  await api('PATCH /users/:user', { params, body: { disabled: false } });

  closed = await open('token');
  const [token] = (await api('GET /users/:user/tokens', { params })).items;
  expect(token?.lastUsedAt).toEqual(expect.any(String));
  await api('DELETE /users/:user/tokens/:token', { params: { ...params, token: String(token?.id) } });
  await closed();

  closed = await open('session');
  await api('PUT /users/:user/password', { params, body: { password } });
  await closed();

  closed = await open('session');
  await api('DELETE /users/:user', { params });
  await closed();
});

test('the last administrator stays', async () => {
  const { api } = await startWithUser();
  const admin = { user: 'admin' };
  for (const body of [{ disabled: true }, { grants: viewer }]) {
    await expect(api('PATCH /users/:user', { params: admin, body })).rejects.toMatchObject(refusal(409));
  }
  await expect(api('DELETE /users/:user', { params: admin })).rejects.toMatchObject(refusal(409));
  await api('PATCH /users/:user', { params, body: { grants: [{ installation: null, role: 'administrator' }] } });
  await api('DELETE /users/:user', { params: admin });
  await expect(api('GET /users')).rejects.toMatchObject(refusal(401));
});

test('a grant ends with its installation', async () => {
  const { api } = await startWithUser();
  const body = { grants: [{ installation: 'test', role: 'operator' as const }] };
  await expect(api('PATCH /users/:user', { params, body })).rejects.toMatchObject(refusal(400));
  await api('POST /installations', { body: { name: 'test', root: temporaryFolder() } });
  await api('PATCH /users/:user', { params, body });
  await api('DELETE /installations/:installation', { params: { installation: 'test' } });
  expect((await api('GET /users')).items[0]).toMatchObject({ name: 'ada', grants: [] });
});

test('a token expires, and cannot create one that outlives it', async () => {
  const { ada, url, services } = await startWithUser();
  const day = await ada('POST /tokens', { body: { name: 'day', expiresInDays: 1 } });
  const brief = createClient({ url, token: day.token });
  const child = await brief('POST /tokens', { body: { name: 'child' } });
  for (const { expiresAt } of [day, child])
    expect((Date.parse(`${expiresAt}`) - Date.now()) / 86_400_000).toBeCloseTo(1);
  await services.store.updateTable('credentials').set({ expiresAt: day.createdAt }).where('id', '=', day.id).execute();
  await expect(brief('GET /session')).rejects.toMatchObject(refusal(401));
});

test('single sign-on never takes over a local user, and replaces its own grants', async () => {
  const { users } = (await startWithUser()).services;
  const person = { issuer: 'https://id.example', subject: '1', name: 'bo', grants: viewer };
  await expect(users.signInExternal({ ...person, name: 'ADA' })).rejects.toMatchObject({ status: 409 });
  expect(await users.signInExternal(person)).toBe('bo');
  await expect(users.setPassword('bo', password)).rejects.toMatchObject({ status: 409 });
  await expect(users.signInExternal({ ...person, grants: [] })).rejects.toMatchObject({ status: 403 });
  expect((await users.get('bo')).grants).toEqual([]);
});

test('a lost password is reset beside a running console', async () => {
  const { dataFolder, open, signIn } = await startWithUser();
  const closed = await open('session');
  await expect(resetPassword(dataFolder, 'ada', async () => 'short')).rejects.toThrow('at least 10');
  await expect(resetPassword(temporaryFolder(), 'ada', async () => password)).rejects.toThrow("no console's data");
  const link = await resetPassword(dataFolder, 'ada', async () => 'another password');
  await closed();
  const tries = [{ user: 'ada', password }, { user: 'ada', password: 'another password' }, { link }];
  expect(await Promise.all(tries.map(signIn))).toEqual([401, 200, 200]);
});

test('guesses from many addresses are stopped, but not the user at a familiar address', async () => {
  const throttle = new PasswordThrottle();
  await throttle.attempt('desk', 'admin', async () => 'in');
  for (let guess = 0; guess < 20; guess++) await throttle.attempt(`address ${guess}`, 'ADMIN', async () => null);
  await expect(throttle.attempt('new', 'admin', async () => 'in')).rejects.toMatchObject({ status: 429 });
  expect(await throttle.attempt('desk', 'admin', async () => 'in')).toBe('in');
});
