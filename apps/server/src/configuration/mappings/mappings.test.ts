import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createClient } from '@exx/contract';
import { addServer, createInstallation } from '@exx/sandbox';
import { encode, encodings } from '@exx/text';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../testing/test-console.ts';
import { startEstate } from '../../testing/test-estate.ts';
import { compareMappings } from './compare-mappings.ts';
import { readMapping } from './read-mapping.ts';

const AT = '/instances/:installation/:id';
const [OLD, NEW] = ['202401311259597', '202502010000001'];
const line = (program, stamp) => `${`BÜRO ${program}`.padEnd(276)}${stamp}0042 DATA`;
const svm = (...stamps) => Buffer.from(stamps.map((stamp, at) => `${line(`P${at}`, stamp)}\r\n`).join(''), 'latin1');
const upload = (bytes, name = 'PAY.svm') => ({ action: 'deploy', name, content: bytes.toString('base64') });
const refused = (call, status, text) =>
  expect(call).rejects.toMatchObject({ problem: { status, detail: expect.stringContaining(text) } });

async function payroll(setting = 'ims.mapping.folder=svm', server = {}) {
  const estate = await startEstate();
  const { ref: params, path } = await estate.addInstance('Payroll', server);
  appendFileSync(path, `\n${setting}\n`);
  const plan = (body) => estate.api(`POST ${AT}/mapping-plans`, { params, body });
  const send = (body) => estate.api(`POST ${AT}/mapping-changes`, { params, body });
  const change = async (body, more = {}) => send({ ...body, version: (await plan(body)).version, ...more });
  const get = (what) => estate.api(`GET ${AT}/${what}`, { params });
  return { ...estate, params, path, plan, send, change, get, file: join(dirname(path), 'svm/PAY.svm') };
}

test('any timestamp reads the same in every encoding and with every line end', () => {
  const dates = fc.date({ min: new Date('1990'), max: new Date('2100'), noInvalidDate: true });
  const ends = fc.constantFrom('\n', '\r\n', '\r');
  const property = fc.property(dates, fc.constantFrom(...encodings), ends, (date, encoding, end) => {
    const created = date.toISOString().slice(0, 21).replace('T', ' ');
    const text = line('A', created.replace(/\D/g, '')) + end;
    const mark = encoding.startsWith('utf') ? '\ufeff' : '';
    const { lines } = readMapping(encode(mark + text + end + text, encoding));
    expect(lines).toMatchObject([1, 3].map((line) => ({ line, created })));
  });
  fc.assert(property, { seed: 8 });
});

test('impossible timestamps are reported by line, and an inserted line shifts no comparison', () => {
  const { lines } = readMapping(svm(OLD, '202402301200000', '202401012400000', 'x'));
  expect(lines.map(({ problem }) => problem?.slice(0, 6))).toEqual([undefined, 'Line 2', 'Line 3', 'Line 4']);
  const longer = readMapping(Buffer.concat([svm(NEW), svm(OLD, OLD)]));
  const verdicts = compareMappings(longer, readMapping(svm(OLD, OLD))).lines.map(({ verdict }) => verdict);
  expect(verdicts).toEqual(['added', 'same', 'same']);
});

test('deploy, undeploy and undo are byte-exact and audited, and a missing folder is a warning until then', async () => {
  const { api, params, change, get, plan, file } = await payroll();
  const problems = async () =>
    (await api(`GET ${AT}/configuration/:type`, { params: { ...params, type: 'CONFIGURATION-FILE' } })).problems;
  expect((await get('mappings')).state).toBe('missing');
  expect(await problems()).toContainEqual(expect.objectContaining({ code: 'mapping-folder-missing' }));
  expect(await plan(upload(svm(OLD)))).toMatchObject({
    verdict: 'added',
    warnings: [expect.stringMatching(/creates/)],
  });
  expect(existsSync(dirname(file))).toBe(false);

  await change(upload(svm(OLD, OLD)));
  expect(await problems()).not.toContainEqual(expect.objectContaining({ code: 'mapping-folder-missing' }));
  await change(upload(svm(OLD, NEW)));
  expect((await get('mappings')).items).toMatchObject([
    { name: 'PAY.svm', lines: [{ created: '2024-01-31 12:59:59.7' }, { created: '2025-02-01 00:00:00.1' }] },
  ]);
  await change({ action: 'undeploy', name: 'PAY.svm' });
  expect(readdirSync(dirname(file))).toEqual([]);
  await change({ action: 'undo', revision: 3 });
  expect(readFileSync(file)).toEqual(svm(OLD, NEW));
  await change({ action: 'undo', revision: 2 });
  expect(readFileSync(file)).toEqual(svm(OLD, OLD));
  await change({ action: 'undo', revision: 1 });
  expect(existsSync(file)).toBe(false);
  expect((await get('mapping-changes')).total).toBe(6);
  expect(JSON.stringify(await api('GET /audit'))).toContain('- line 2: 2024-01-31 12:59:59.7\\n+ line 2: 2025-02-01');
});

test('stale, older, malformed, oversized and misnamed uploads change nothing', async () => {
  const { change, plan, send, file, get } = await payroll();
  await change(upload(svm(OLD, OLD)));
  const { version } = await plan(upload(svm(NEW, NEW)));
  writeFileSync(file, svm(OLD, NEW));
  await refused(send({ ...upload(svm(NEW, NEW)), version }), 409, 'has changed since');
  await refused(send({ action: 'undeploy', name: 'PAY.svm', version }), 409, 'has changed since');
  await refused(change(upload(svm(NEW, OLD))), 409, 'older');
  await refused(change(upload(svm(NEW, 'none'))), 422, 'Line 2');
  await refused(change(upload(Buffer.alloc(0))), 422, 'no mapping lines');
  await refused(change(upload(Buffer.alloc(2_000_001))), 413, '2 MB');
  for (const name of ['../a.svm', 'a\\b.svm', 'a.cvm', '.svm', 'a.svm\n', 'c:a.svm', 'NUL.svm']) {
    await refused(plan(upload(svm(NEW), name)), 400, 'plain file name');
  }
  expect(readFileSync(file)).toEqual(svm(OLD, NEW));
  expect((await get('mapping-changes')).total).toBe(1);
  expect((await plan(upload(svm(OLD, NEW)))).verdict).toBe('same');
  expect((await plan(upload(Buffer.from(svm(OLD, NEW).toString('latin1'))))).verdict).toBe('equivalent');
  expect((await change(upload(svm(OLD, OLD)), { allowOlder: true })).verdict).toBe('older');
});

test('the folder may be unset, or outside the installation, where nothing is written', async () => {
  const { get, path, change } = await payroll('', { kind: 'RpcServerMicroFocus' });
  expect(await get('mappings')).toMatchObject({ state: 'unset', message: expect.stringContaining('svm=(PATH=') });
  const outside = temporaryFolder();
  appendFileSync(path, `SVM=(PATH=${outside})\n`);
  expect(await get('mappings')).toMatchObject({ state: 'unreadable', folder: outside });
  await refused(change(upload(svm(OLD))), 403, outside);
  expect(readdirSync(outside)).toEqual([]);
});

test('replicas are compared only for those who may see them', async () => {
  const { api, change, get, broker, services, url, params } = await payroll();
  await change(upload(svm(NEW)));
  await change(upload(svm(NEW), 'TAX.svm'));
  const root = temporaryFolder();
  await createInstallation(root);
  await api('POST /installations', { body: { name: 'other', root } });
  const twin = { name: 'Twin', brokerId: broker.brokerId, address: 'RPC/PAYROLL/CALLNAT' };
  const body = await addServer(root, { kind: 'RpcServerImsConnect', ...twin });
  appendFileSync(join(root, body.configFile), `\nims.mapping.folder=${root}/svm\n`);
  mkdirSync(join(root, 'svm'));
  writeFileSync(join(root, 'svm/PAY.svm'), svm(OLD));
  await api('POST /installations/:installation/adoptions', { params: { installation: 'other' }, body });
  expect((await get('mapping-replicas')).items).toMatchObject([
    { name: 'Twin', files: [{ verdict: 'older' }, { name: 'TAX.svm', verdict: 'removed' }] },
  ]);
  await services.users.create('local', [{ installation: 'local', role: 'viewer' }]);
  const local = createClient({ url, token: (await services.credentials.issue('token', 'local')).secret });
  expect((await local(`GET ${AT}/mapping-replicas`, { params })).total).toBe(0);
});
