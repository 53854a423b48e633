import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

const AT = '/instances/:installation/:id';

test('a clone differs in port, log file and user ID alone, and runs beside its original', async () => {
  const { api, addInstance, root, broker, act, instance } = await startEstate();
  const { ref, path } = await addInstance('Payroll');
  const content = (port, name) =>
    [
      `# Büro\r\nentirex.server.brokerid=${broker.brokerId}\r\nentirex.server.serveraddress=RPC/PAYROLL/CALLNAT`,
      `entirex.server.monitorport = ${port}\r\nentirex.server.logfile=${name}.log\r\nentirex.server.userid=${name}`,
      'ims.host=mvs\r\nims.port=9999\r\nims.datastoreid=IMS1\r\nims.password=hunter2',
    ].join('\r\n');
  writeFileSync(path, content(27101, 'Payroll'), 'latin1');
  const copy = await api(`POST ${AT}/clones`, { params: ref, body: { name: 'Second' } });
  const params = { installation: 'local', id: copy.id };
  const { configFile } = await api(`GET ${AT}/setup`, { params });
  expect(copy.status).toBe('STOPPED');
  expect(readFileSync(join(root, configFile), 'latin1')).toBe(content(27102, 'Second'));
  expect((await api(`GET ${AT}/revisions`, { params, query: {} })).items).toMatchObject([
    { number: 1, source: 'created' },
  ]);

  const { items } = await api('GET /instance-comparison', {
    query: { left: `local/${ref.id}`, right: `local/${copy.id}` },
  });
  expect(items.filter(({ differs }) => differs).map(({ key }) => key.split('.').at(-1))).toEqual([
    'logfile',
    'monitorport',
    'userid',
  ]);
  expect(items.find(({ key }) => key === 'entirex.timeout').left).toEqual({ value: '20', isDefault: true });
  expect(JSON.stringify(items)).not.toContain('hunter2');

  expect((await act(params, 'start')).status).toBe('DONE');
  expect((await instance(ref)).status).toBe('STOPPED');
});

test('a clone gets no script that names the original, and clashes are refused by field', async () => {
  const { api, addInstance, root } = await startEstate();
  const { ref, path } = await addInstance('Payroll');
  appendFileSync(path, 'entirex.server.monitorport=27101\nentirex.server.logfile=/var/log/payroll.log\n');
  const plan = (body) => api(`POST ${AT}/clone-tests`, { params: ref, body });
  const { errors, startScript } = await plan({ name: 'payroll', adminPort: null, logFile: null });
  expect(errors.map(({ field }) => field)).toEqual(['name', 'adminPort', 'logFile']);
  await expect(api(`POST ${AT}/clones`, { params: ref, body: { name: '../x' } })).rejects.toThrow('The name must be');
  writeFileSync(join(root, startScript), `#!/bin/sh\nexec server -propertyfile ${path} "$@"\n`);
  expect(await plan({ name: 'Second' })).toMatchObject({ errors: [], startScript: null });
});
