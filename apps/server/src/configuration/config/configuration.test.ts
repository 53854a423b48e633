import { appendFileSync, chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { asOperator, editor } from '../../testing/test-editor.ts';
import { startEstate } from '../../testing/test-estate.ts';

const FILE = 'CONFIGURATION-FILE';
const KPIS = 'EXX-MONITORING-KPIS';
const kpiMax = 'entirex.generic.kpi.1.max';
const original = Buffer.from(
  '# Büro\r\nentirex.server.maxservers = 4\r\nentirex.server.password=hunter2\r\nims.port=none\r\nims.host=mvs',
  'latin1',
);
const replaced = (from, to) => Buffer.from(original.toString('latin1').replace(from, to), 'latin1');
const changes = ({ diff }) => diff.filter(({ change }) => change !== 'kept');

async function payroll() {
  const estate = await startEstate();
  const { ref, path } = await estate.addInstance('Payroll');
  writeFileSync(path, original);
  return { ...estate, ref, path, type: (type, api = estate.api) => editor(api, ref, type) };
}

test('Test saves nothing, and Apply changes only the value, despite an error that was there before', async () => {
  const { type, path } = await payroll();
  chmodSync(path, 0o640);
  const edit = { fields: { MaxWorkers: '12' } };
  const tested = await type('SERVER').test(edit);
  expect(tested).toMatchObject({ ok: true, needsRestart: true });
  expect(changes(tested)).toMatchObject([
    { change: 'removed', line: 2, text: 'entirex.server.maxservers = 4' },
    { change: 'added', line: 2, text: 'entirex.server.maxservers = 12' },
  ]);
  expect(tested.problems).toContainEqual(expect.objectContaining({ line: 4, severity: 'error', blocking: false }));
  expect(tested.problems).toContainEqual(expect.objectContaining({ code: 'kpi-out-of-reach' }));
  expect(readFileSync(path)).toEqual(original);

  expect((await type('SERVER').apply(edit)).fields.MaxWorkers).toBe('12');
  expect(readFileSync(path)).toEqual(replaced('= 4', '= 12'));
  expect(statSync(path).mode & 0o777).toBe(0o640);
});

test('a new error blocks the change, by field in a form and by line in the text', async () => {
  const { type, path, addInstance, api } = await payroll();
  const other = await editor(api, (await addInstance('Other')).ref, 'SERVER');
  await other.apply({ fields: { ServerAdminport: '5999' } });
  const text = (await type(FILE).read()).text;
  for (const [name, edit, cause] of [
    ['SERVER', { fields: { MaxWorkers: '256' } }, { errors: [{ field: 'MaxWorkers' }] }],
    [KPIS, { fields: { [kpiMax]: '0' } }, { errors: [{ field: kpiMax }] }],
    ['SERVER', { fields: { ServerAdminport: '5999' } }, { problems: [{ code: 'port-clash' }] }],
    [FILE, { text: text.replace('= 4', '= many') }, { problems: [{ line: 2, remedy: expect.any(String) }] }],
    [FILE, { text: text.replace('********', '********x') }, { problems: [{ line: 3, code: 'masked-secret' }] }],
  ]) {
    const tested = await type(name).test(edit);
    const problems = tested.problems.filter(({ blocking }) => blocking);
    expect({ ...tested, problems }).toMatchObject({ ok: false, ...cause });
    await expect(type(name).apply(edit)).rejects.toMatchObject({ problem: { status: 422 } });
  }
  await expect(type(FILE).apply({ fields: {} })).rejects.toMatchObject({ problem: { status: 400 } });
  expect(readFileSync(path)).toEqual(original);
});

test('a stale version is refused, and of two saves from one version only one wins', async () => {
  const { type, path } = await payroll();
  const server = type('SERVER');
  const old = (await server.read()).version;
  appendFileSync(path, '\r\n# by hand');
  await expect(server.apply({ version: old, fields: { MaxWorkers: '9' } })).rejects.toMatchObject({
    problem: { status: 409, code: 'stale-version' },
  });
  const { version } = await server.read();
  const saves = await Promise.allSettled(
    ['7', '8'].map((MaxWorkers) => server.apply({ version, fields: { MaxWorkers } })),
  );
  expect(saves.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  expect(readFileSync(path, 'latin1')).toMatch(/= [78]\r\n.*# by hand$/s);
});

test('a secret is kept when masked or empty, shows as changed, and is in no reply or log', async () => {
  const { type, path, logged } = await payroll();
  const replies = [await type('BROKER').read(), await type(FILE).read()];
  expect(replies[0].storedSecrets).toEqual(['BrokerPassword']);
  for (const BrokerPassword of ['', '********']) await type('BROKER').apply({ fields: { BrokerPassword } });
  replies.push(await type(FILE).apply({ text: replies[1].text.replace('mvs', 'zos') }));
  expect(readFileSync(path)).toEqual(replaced('mvs', 'zos'));

  const edit = { fields: { BrokerPassword: 'swordfish' } };
  const tested = await type('BROKER').test(edit);
  expect(changes(tested)[1]).toMatchObject({ text: 'entirex.server.password=********', secretChanged: true });
  replies.push(tested, await type('BROKER').apply(edit));
  expect(readFileSync(path, 'latin1')).toContain('password=swordfish\r\n');
  expect(JSON.stringify([replies, logged])).not.toMatch(/hunter2|swordfish/);
});

test('an operator may change everything but what runs code', async () => {
  const { type, services, url, path } = await payroll();
  const operator = await asOperator({ services, url });
  const text = `${(await type(FILE).read()).text}\nentirex.server.security=com.example.Exit`;
  await expect(type(FILE, operator).apply({ text })).rejects.toMatchObject({ problem: { status: 403 } });
  expect(readFileSync(path)).toEqual(original);
  await type(FILE).apply({ text });
  await type(FILE, operator).apply({ text: text.replace('= 4', '= 5') });
  expect(readFileSync(path, 'latin1')).toMatch(/= 5.*com\.example\.Exit/s);
});

test('a running server needs a restart for its workers, but not for its margins', async () => {
  const { api, addInstance, act, instance } = await startEstate();
  const { ref, path } = await addInstance('Payroll');
  await act(ref, 'start');
  await editor(api, ref, KPIS).apply({ fields: { [kpiMax]: '7' } });
  expect(readFileSync(path, 'utf8')).toContain(`${kpiMax}=7`);
  expect(await instance(ref)).toMatchObject({ restartNeeded: false, margins: { activeWorkers: { max: 7 } } });
  await editor(api, ref, 'SERVER').apply({ fields: { MaxWorkers: '77' } });
  expect((await instance(ref)).restartNeeded).toBe(true);
});

test('the console keeps the margins of observed instances and of those with a .cfg file', async () => {
  const { api, addInstance, instance } = await startEstate();
  const { ref, path } = await addInstance('Stock', { kind: 'RpcServerC' });
  const file = readFileSync(path);
  const body = { address: 'RPC/CICS/CALLNAT' };
  const { installation, id } = await api('POST /brokers/:broker/observations', { params: { broker: 'ETB001' }, body });
  for (const one of [ref, { installation, id }]) {
    const margins = editor(api, one, KPIS);
    const edit = { fields: { [kpiMax]: '6' } };
    expect(changes(await margins.test(edit)).map(({ text }) => text)).toEqual([`${kpiMax}=20`, `${kpiMax}=6`]);
    expect((await margins.apply(edit)).file).toBeNull();
    expect((await instance(one)).margins).toMatchObject({ activeWorkers: { max: 6 }, busyWorkers: { max: 20 } });
  }
  expect(readFileSync(path)).toEqual(file);
});

test('a right guess at the password gets the same reply as a wrong one', async () => {
  const estate = await payroll();
  const operator = await asOperator(estate);
  const { text } = await estate.type(FILE).read();
  for (const [name, edit] of [
    ['BROKER', (guess) => ({ fields: { BrokerPassword: guess } })],
    [FILE, (guess) => ({ text: text.replace('********', guess) })],
  ]) {
    const right = await estate.type(name, operator).test(edit('hunter2'));
    expect(changes(right)).toHaveLength(2);
    expect(right).toEqual(await estate.type(name, operator).test(edit('hunter3')));
  }
});

test('only an administrator overrides an error', async () => {
  const estate = await payroll();
  const operator = estate.type(FILE, await asOperator(estate));
  const edit = { text: (await operator.read()).text.replace('= 4', '= many'), override: true };
  expect(await operator.test(edit)).toMatchObject({ ok: false, overridable: false });
  await expect(operator.apply(edit)).rejects.toMatchObject({ problem: { status: 403 } });
  await estate.type(FILE).apply(edit);
  expect(readFileSync(estate.path)).toEqual(replaced('= 4', '= many'));
});

test('typing is checked against the other files, unless the file is large', async () => {
  const { type, path, addInstance } = await payroll();
  await addInstance('Other', { settings: { 'entirex.server.monitorport': '5999' } });
  const edit = { fields: { ServerAdminport: '5999' } };
  expect((await type('SERVER').check(edit)).problems).toContainEqual(
    expect.objectContaining({ code: 'port-clash', blocking: true }),
  );
  appendFileSync(path, '\r\n# remark'.repeat(25_000));
  expect(await type('SERVER').check(edit)).toEqual({ errors: [], problems: [], skipped: true });
});

test('a download keeps the form and masks secrets, and an operator settles an ambiguous code page', async () => {
  const estate = await payroll();
  const { url, token, ref, path, addInstance, api } = estate;
  const file = `${url}/api/v1/instances/local/${ref.id}/configuration-file`;
  const reply = await fetch(file, { headers: { authorization: `Bearer ${token}` } });
  expect(Buffer.from(await reply.arrayBuffer())).toEqual(replaced('hunter2', '********'));
  expect(readFileSync(path)).toEqual(original);

  const stock = await addInstance('Stock', { kind: 'RpcServerC' });
  // "USERID=A", then a byte that is ¢ in code page 037 and Ä in 273.
  writeFileSync(stock.path, Buffer.from('e4e2c5d9c9c47ec14a15', 'hex'));
  const text = editor(api, stock.ref, FILE);
  expect((await text.read()).otherEncodings).toContain('ibm273');
  const operator = await asOperator(estate);
  const choose = (encoding) =>
    operator('PUT /instances/:installation/:id/configuration-encoding', { params: stock.ref, body: { encoding } });
  await expect(choose('iso-8859-1')).rejects.toMatchObject({ problem: { status: 400 } });
  await choose('ibm273');
  expect(await text.read()).toMatchObject({ text: 'USERID=AÄ\n', otherEncodings: [], encodingChosen: true });
});
