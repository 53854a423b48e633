import { appendFileSync } from 'node:fs';
import { createClient, routes } from '@exx/contract';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { startConsole, temporaryFolder } from '../../testing/test-console.ts';
import { editor } from '../../testing/test-editor.ts';
import { startEstate } from '../../testing/test-estate.ts';
import { maskedInput, withoutHidden } from './masking.ts';
import { isAudited } from './request-audit.ts';

const rows = async ({ api }, query = {}) => (await api('GET /audit', { query: { limit: 500, ...query } })).items;
const download = async ({ url, token }, path) =>
  (await fetch(`${url}/api/v1${path}`, { headers: { authorization: `Bearer ${token}` } })).text();
async function as({ services, url }, name, role, installation) {
  await services.users.create(name, [{ installation, role }]);
  return { api: createClient({ url, token: (await services.credentials.issue('token', name)).secret }) };
}
const addInstallation = ({ api }, name) => api('POST /installations', { body: { name, root: temporaryFolder() } });

test('changes carry masked diffs, jobs their end, and refusals what was tried', async () => {
  const estate = await startEstate();
  const { ref, path } = await estate.addInstance('Payroll');
  appendFileSync(path, '\nentirex.server.password=hunter2\nentirex.server.maxservers=4\n');
  const file = editor(estate.api, ref, 'CONFIGURATION-FILE');
  const text = (await file.read()).text.replace('maxservers=4\n', 'maxservers=7\n');
  await file.check({ text });
  await file.apply({ text, override: true });
  const [saved, former] = await rows(estate);
  expect(saved).toMatchObject({ user: 'admin', address: '127.0.0.1', installation: 'local', result: 'done' });
  expect(saved.diff).toMatch(/password=.*\n- entirex.server.maxservers=4\n\+ entirex.server.maxservers=7/);
  expect(former.route).toContain('adoptions');

  const body = { ...estate.connection, pollIdleMs: 900, password: 'hunter2' };
  await estate.api('PUT /brokers/:broker', { params: { broker: 'ETB001' }, body });
  expect((await rows(estate))[0].diff).toBe('- pollIdleMs = 250\n+ pollIdleMs = 900');
  await estate.api('PATCH /alert-rules/:rule', { params: { rule: 'pending' }, body: { enabled: false } });
  expect((await rows(estate))[0].diff).toBe('- enabled = true\n+ enabled = false');

  const job = await estate.act(ref, 'stop');
  expect((await rows(estate))[0].action).toBe('Start, stop or restart an instance');
  await expect.poll(async () => (await rows(estate))[0]).toMatchObject({ job: job.id, result: 'done' });
  await estate.services.jobs.run({ action: 'start', instance: ref, user: 'console' }, () =>
    Promise.reject(Error('No')),
  );
  await expect.poll(async () => (await rows(estate))[0]).toMatchObject({ via: 'console', result: 'failed' });

  const viewer = await as(estate, 'vera', 'viewer', null);
  const stop = viewer.api('POST /instances/:installation/:id/lifecycle', { params: ref, body: { action: 'stop' } });
  await expect(stop).rejects.toThrow('role');
  expect(await rows(estate, { user: 'Vera' })).toMatchObject([{ result: 'refused', input: 'action = "stop"' }]);
  expect(await download(estate, '/audit.jsonl')).not.toContain('hunter2');
});

test('without a row there is no action, and a row left open reads unknown', async () => {
  const first = await startConsole();
  await first.services.audit.begin({ action: 'Cut short' });
  await sql`CREATE TRIGGER full BEFORE INSERT ON audit BEGIN SELECT raise(FAIL, 'full'); END`.execute(
    first.services.store,
  );
  await expect(addInstallation(first, 'one')).rejects.toMatchObject({ problem: { status: 503, code: 'audit-failed' } });
  expect((await first.api('GET /installations')).total).toBe(0);
  await first.close();
  const second = await startConsole({ dataFolder: first.dataFolder });
  expect(await rows(second)).toMatchObject([{ action: 'Cut short', result: 'unknown' }]);
});

const SECRET = 'Canary-0123456789';
const secretName = /pass|secret|token|^(link|current|url|sslParameters|text|content|fields|set|certificate)$/i;
function sample(schema, secret = false) {
  const { properties, items, additionalProperties, type } = schema;
  const choice = (schema.anyOf ?? schema.oneOf)?.[0];
  if (choice) return sample(choice, secret);
  if ('const' in schema || schema.enum) return schema.const ?? schema.enum[0];
  if (properties) {
    const wanted = Object.keys(properties).filter((key) => schema.required?.includes(key) || secretName.test(key));
    return Object.fromEntries(wanted.map((key) => [key, sample(properties[key], secret || secretName.test(key))]));
  }
  if (type === 'object') return { name: sample(additionalProperties, secret) };
  if (type === 'array') return [sample(items, secret)];
  if (type === 'string') return secret ? `http://127.0.0.1:1/${SECRET}` : 'x';
  return type === 'boolean' ? false : (schema.minimum ?? 1);
}

test('every change and download of the contract leaves a row, and no secret in it', async () => {
  const exxc = await startConsole();
  const audited = Object.entries(routes).filter(([key, route]) => isAudited(key, route));
  // Passwords last, as a change could end the caller's access.
  audited.sort(([a], [b]) => Number(a.includes('password')) - Number(b.includes('password')));
  for (const [key, route] of audited) {
    const [method, path] = key.split(' ');
    const valid = route.body && sample(z.toJSONSchema(route.body, { io: 'input', unrepresentable: 'any' }));
    for (const body of valid ? [valid, { ...valid, later: SECRET, password: [SECRET] }] : [undefined]) {
      const reply = await fetch(`${exxc.url}/api/v1${path.replace(':token', SECRET).replace(/:\w+/g, 'x')}`, {
        method,
        headers: { authorization: `Bearer ${exxc.token}`, 'content-type': 'application/json' },
        body: JSON.stringify(body),
      });
      await reply.arrayBuffer();
    }
  }
  const all = await rows(exxc);
  expect(new Set(all.map(({ route }) => route).filter(Boolean))).toEqual(new Set(audited.map(([key]) => key)));
  expect(all.filter(({ input }) => input?.includes('(hidden)')).length).toBeGreaterThan(5);
  expect(JSON.stringify(all)).not.toMatch(/Canary|exxc_/);
});

test('a field that nobody listed is hidden, also in an error', () => {
  const body = { name: 'one', pin: 4711, later: { name: 'swordfish' } };
  expect(maskedInput(body)).toBe('name = "one"\npin = (hidden)\nlater.name = (hidden)');
  expect(withoutHidden('one refused swordfish', body)).toBe('one refused (hidden)');
});

test("search is paged and literal, exports are formula-safe, and an installation's administrator sees its rows", async () => {
  const exxc = await startConsole();
  const { audit } = exxc.services;
  await audit.record({ action: '=1+"1"', installation: 'a' });
  await audit.record({ action: '100% sure', installation: 'b', result: 'failed' });
  const [newer, older] = await rows(exxc);
  expect(await rows(exxc, { text: 'SURE %' })).toEqual([newer]);
  expect(await rows(exxc, { result: 'failed', from: newer.at, to: newer.at })).toEqual([newer]);
  expect(await rows(exxc, { to: '2001-01-01T00:00:00+01:00' })).toEqual([]);
  expect(await exxc.api('GET /audit', { query: { before: newer.id } })).toEqual({ items: [older], total: 2 });
  expect(await rows(await as(exxc, 'ann', 'administrator', 'a'))).toEqual([older]);
  await expect(rows(await as(exxc, 'otto', 'operator', null))).rejects.toThrow('administrator');
  expect(await download(exxc, '/audit.csv?installation=a')).toContain(`"'=1+""1"""`);
});

test('strangers are rationed, and neither push out entries nor hide a sign-in', async () => {
  const exxc = await startConsole({ auditLimits: { anonymousBytes: 2000, pruneAfterBytes: 1 } });
  await addInstallation(exxc, 'kept');
  const api = createClient({ url: exxc.url });
  for (let sent = 0; sent < 25; sent++) await expect(api('DELETE /session')).rejects.toThrow('Sign in');
  await api('POST /session', { body: { link: (await exxc.signInLink()).split('=')[1] } });
  exxc.services.audit.anonymousLimiter.flush();
  await expect.poll(async () => (await rows(exxc))[0].message).toMatch(/^5 further/);
  const all = await rows(exxc);
  expect(all.length).toBeLessThan(12);
  expect(all[1]).toMatchObject({ user: 'admin', via: 'sign-in', result: 'done' });
  expect(all.at(-1).target).toBe('kept');
});
