import { appendFileSync, chmodSync, readFileSync, renameSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startConsole, temporaryFolder } from '../../testing/test-console.ts';
import { startEstate } from '../../testing/test-estate.ts';

const AT = '/instances/:installation/:id';
const KPI_MAX = 'entirex.generic.kpi.1.max';
const original = Buffer.from('# Büro\r\nentirex.server.maxservers = 4\r\nentirex.server.password=hunter2', 'latin1');

function historyOf(api, ref) {
  const list = (query = {}) => api(`GET ${AT}/revisions`, { params: ref, query });
  const at = (revision) => ({ ...ref, revision: String(revision) });
  return {
    list,
    sources: async () => (await list()).items.map(({ source }) => source).reverse(),
    read: (number) => api(`GET ${AT}/revisions/:revision`, { params: at(number) }),
    diff: (number, from) => api(`GET ${AT}/revisions/:revision/diff`, { params: at(number), query: { from } }),
    test: (number) => api(`POST ${AT}/revisions/:revision/restore-tests`, { params: at(number) }),
    restore: (number, version) =>
      api(`POST ${AT}/revisions/:revision/restores`, { params: at(number), body: { version } }),
    async save(type, fields, comment) {
      const params = { ...ref, type };
      const { version } = await api(`GET ${AT}/configuration/:type`, { params });
      return api(`PATCH ${AT}/configuration/:type`, { params, body: { version, fields, comment } });
    },
  };
}

async function payroll(server) {
  const estate = await startEstate();
  const instance = await estate.addInstance('Payroll', server);
  const history = historyOf(estate.api, instance.ref);
  await history.list();
  return { ...estate, ...instance, history };
}

test('saves and outside edits are kept apart, masked, and restored byte for byte', async () => {
  const { history, path, dataFolder } = await payroll();
  writeFileSync(path, original);
  chmodSync(path, 0o640);
  await history.save('SERVER', { MaxWorkers: '12' }, 'Month end');
  writeFileSync(path, readFileSync(path, 'latin1').replace('hunter2', 'swordfish'), 'latin1');
  expect((await history.list()).items).toMatchObject([
    { number: 4, source: 'outside', author: null },
    { number: 3, source: 'saved', author: 'admin', comment: 'Month end' },
    { number: 2, source: 'outside' },
    { number: 1, source: 'adopted' },
  ]);
  expect(await history.list({ before: 4, limit: 1 })).toMatchObject({ items: [{ number: 3 }], total: 4, current: [4] });

  const shown = [await history.read(2), await history.diff(4), await history.diff(4, 2), await history.test(2)];
  expect(shown[0].text).toContain('# Büro');
  expect(shown[1].diff).toContainEqual(expect.objectContaining({ change: 'added', secretChanged: true }));
  expect(JSON.stringify(shown)).not.toMatch(/hunter2|swordfish/);
  const database = ['', '-wal'].map((end) => readFileSync(join(dataFolder, `console.db${end}`), 'latin1')).join();
  for (const clear of ['hunter2', original.toString('base64')]) expect(database.includes(clear)).toBe(false);

  await expect(history.restore(2, 'old')).rejects.toThrow('has changed since');
  await expect(history.read('x')).rejects.toThrow('There is no revision');
  await history.restore(2, shown[3].version);
  expect([readFileSync(path), statSync(path).mode & 0o777]).toEqual([original, 0o640]);
  expect((await history.list()).items[0]).toMatchObject({ number: 5, source: 'restored', comment: 'From revision 2' });
});

test('its own saves never pass for outside edits, however often the file is read meanwhile', async () => {
  const { history } = await payroll();
  for (let workers = 11; workers < 19; workers++) {
    await Promise.all([
      history.save('SERVER', { MaxWorkers: String(workers) }),
      history.sources().then(history.sources),
    ]);
  }
  expect(await history.sources()).toEqual(['adopted', ...Array(8).fill('saved')]);
});

test.for([
  ['before the file was written', () => {}, ['adopted']],
  ['after the file was written', (path) => writeFileSync(path, original), ['adopted', 'saved']],
  ['and the file was edited since', (path) => appendFileSync(path, '#\n'), ['adopted', 'saved?', 'outside']],
])('a console that ended in a save %s tells what happened', async ([, meanwhile, expected]) => {
  const { services, ref, path, configFile, close, dataFolder } = await payroll();
  const save = { file: configFile, source: 'saved', author: 'ops', at: new Date().toISOString(), comment: null };
  await services.revisions.stop();
  await services.revisions.stored.add(ref, save, original, 'writing');
  await close();
  meanwhile(path);
  const { items } = await historyOf((await startConsole({ dataFolder })).api, ref).list();
  expect(items.map(({ source, unconfirmed }) => source + (unconfirmed ? '?' : '')).reverse()).toEqual(expected);
});

test('an outside edit is noticed unasked, and the running process keeps its revision', async () => {
  const { history, services, api, act, ref, path } = await payroll();
  await act(ref, 'start');
  const recorded = [];
  services.revisions.on('recorded', (_, { source }) => recorded.push(source));
  appendFileSync(path, 'entirex.timeout=45\nentirex.server.password=hunter2\n');
  await expect.poll(() => recorded, { timeout: 20_000 }).toEqual(['outside']);
  expect(await history.list()).toMatchObject({ running: 1, current: [2] });
  expect((await api(`GET ${AT}/pending-changes`, { params: ref })).items).toMatchObject([
    {
      key: 'entirex.server.password',
      secret: true,
      left: { value: null },
      right: { value: expect.not.stringContaining('hunter2') },
    },
    { key: 'entirex.timeout', left: { value: '20', isDefault: true }, right: { value: '45' } },
  ]);
});

test('margins that the console keeps have a history, which a later instance of the name does not inherit', async () => {
  const { history, api, ref, instance, addInstance } = await payroll({ kind: 'RpcServerC' });
  await history.save('EXX-MONITORING-KPIS', { [KPI_MAX]: '7' });
  expect(await history.sources()).toEqual(['adopted', 'adopted', 'saved']);
  await expect(history.diff(3, 1)).rejects.toThrow('of the margins');
  await history.restore(2, (await history.test(2)).version);
  expect((await instance(ref)).margins.activeWorkers.max).toBe(20);
  await api(`DELETE ${AT}`, { params: ref, query: { files: 'delete' } });
  await addInstance('Payroll', { kind: 'RpcServerC' });
  expect(await history.sources()).toEqual(['adopted']);
});

test('a file that became a link out of the installation is neither recorded nor written', async () => {
  const { history, path } = await payroll();
  await history.save('SERVER', { MaxWorkers: '12' });
  const { version } = await history.test(1);
  const outside = join(temporaryFolder(), 'other.properties');
  renameSync(path, outside);
  symlinkSync(outside, path);
  appendFileSync(outside, '# private\n');
  await expect(history.restore(1, version)).rejects.toThrow(/outside/);
  expect(readFileSync(outside, 'utf8')).toContain('# private');
  expect(await history.sources()).toEqual(['adopted', 'saved']);
});
