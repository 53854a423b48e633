import { writeFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { expect, test } from 'vitest';
import { startConsole, temporaryFolder } from '../../testing/test-console.ts';
import { exposureWarning } from './listen.ts';

const send = (url, options = {}) =>
  new Promise((resolve, reject) => {
    const request = (url.startsWith('https') ? https : http).request(url, { agent: false, ...options });
    request
      .on('response', (response) => resolve(response.resume()))
      .on('error', reject)
      .end();
  });
const outcome = (socket) =>
  new Promise((resolve) => socket.on('connect', () => resolve('open')).on('connect_error', () => resolve('refused')));

async function certificate() {
  const extensions = [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }];
  const made = await generate([{ name: 'commonName', value: 'exxc' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions,
  });
  const folder = temporaryFolder();
  const tls = { certFile: join(folder, 'cert.pem'), keyFile: join(folder, 'key.pem') };
  writeFileSync(tls.certFile, made.cert);
  writeFileSync(tls.keyFile, made.private);
  return { tls, ca: made.cert };
}

test('TLS serves requests and sockets, and faulty files are named', async () => {
  const [{ tls, ca }, other] = [await certificate(), await certificate()];
  const { url, token, connect } = await startConsole({ tls });
  expect(url).toMatch(/^https:/);
  expect((await send(`${url}/healthz`, { ca })).headers['strict-transport-security']).toContain('max-age');
  expect(await outcome(connect({ auth: { token }, ca }))).toBe('open');
  await expect(startConsole({ tls: { ...tls, keyFile: other.tls.keyFile } })).rejects.toThrow('does not belong');
  await expect(startConsole({ tls: { ...tls, certFile: tls.keyFile } })).rejects.toThrow('holds no TLS certificate');
  await expect(startConsole({ tls: { ...tls, keyFile: `${tls.keyFile}x` } })).rejects.toThrow('cannot be read');
});

test('only its own host names and origins are served, on sockets too', async () => {
  const { url, token, connect } = await startConsole({ allowHosts: ['Ops.test'], publicUrl: 'https://exx.test/exx/' });
  const hosts = {
    'ops.test:1': 200,
    'exx.test': 200,
    '[::1]:80': 200,
    'localhost.other.test': 421,
    'a@localhost': 421,
  };
  for (const [host, status] of Object.entries(hosts)) {
    expect((await send(`${url}/exx/healthz`, { headers: { host } })).statusCode, host).toBe(status);
  }
  expect(
    (await send(`${url}/socket.io/?EIO=4&transport=polling`, { headers: { host: 'other.test' } })).statusCode,
  ).toBe(421);
  const cases = [
    [{ origin: 'https://exx.test' }, 204],
    [{ origin: 'http://exx.test', host: 'exx.test' }, 403],
    [{ origin: 'null' }, 403],
    [{ 'sec-fetch-site': 'same-site' }, 403],
    [{ host: 'other.test' }, 421],
  ];
  for (const [extraHeaders, status] of cases) {
    const headers = { ...extraHeaders, authorization: `Bearer ${token}` };
    expect((await send(`${url}/api/v1/session`, { method: 'DELETE', headers })).statusCode).toBe(status);
    const socket = connect({ auth: { token }, extraHeaders, path: '/exx/socket.io' });
    expect(await outcome(socket)).toBe(status === 204 ? 'open' : 'refused');
  }
});

test.each([
  [undefined, '127.0.0.1'],
  [['loopback'], '192.0.2.7'],
])('with trustProxy %j the caller is %s', async (trustProxy, address) => {
  const { url, api } = await startConsole({ trustProxy });
  await send(`${url}/api/v1/session`, { method: 'DELETE', headers: { 'x-forwarded-for': '192.0.2.1, 192.0.2.7' } });
  expect((await api('GET /audit', { query: {} })).items).toMatchObject([{ address }]);
});

test('bad options are named, and only loopback goes without a warning', async () => {
  await expect(startConsole({ publicUrl: 'exx.test/exx' })).rejects.toThrow('--public-url');
  await expect(startConsole({ allowHosts: ['*.test'] })).rejects.toThrow('--allow-host');
  await expect(startConsole({ trustProxy: ['yes'] })).rejects.toThrow('--trust-proxy');
  expect(['127.0.0.1', '::1'].map(exposureWarning)).toEqual([null, null]);
  expect(exposureWarning('0.0.0.0')).toContain('without TLS');
});
