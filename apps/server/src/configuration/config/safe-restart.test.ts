import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { addBroker, freePort } from '@exx/sandbox';
import { expect, test } from 'vitest';
import { editor } from '../../testing/test-editor.ts';
import { startEstate } from '../../testing/test-estate.ts';

/** The sandbox broker does not define this class. */
const unregistrable = { fields: { ServerAddress: 'NONE/PAYROLL/CALLNAT' }, restart: true, override: true };

async function runningPayroll() {
  const estate = await startEstate();
  const { ref, path } = await estate.addInstance('Payroll');
  await estate.act(ref, 'start');
  return { ...estate, ref, path, server: editor(estate.api, ref, 'SERVER') };
}

test('a change that registers stays, and one that does not is rolled back with the reason', async () => {
  const { server, finished, instance, ref, path } = await runningPayroll();
  const good = await server.apply({ fields: { MaxWorkers: '9' }, restart: true });
  expect((await finished(good.job)).status).toBe('DONE');
  const before = readFileSync(path);

  const { error } = await finished((await server.apply(unregistrable)).job);
  expect(error).toMatch(/previous revision was restored and started.*Last lines.*00210043/s);
  expect(readFileSync(path)).toEqual(before);
  expect(await instance(ref)).toMatchObject({ status: 'ONLINE', workerMaximum: 9, restartNeeded: false });
});

test('the rollback leaves an edit that was made meanwhile', async () => {
  const { server, finished, path, services } = await runningPayroll();
  services.jobs.on('changed', function edit({ steps }) {
    if (steps.length === 0) return;
    services.jobs.off('changed', edit);
    appendFileSync(path, '# by hand\n');
  });
  const { job } = await server.apply(unregistrable);
  expect((await finished(job)).error).toContain('edited meanwhile');
  expect(readFileSync(path, 'utf8')).toMatch(/NONE\/PAYROLL.*# by hand/s);
});

test('a restart into PSTORE=COLD saves nothing without its confirmation', async () => {
  const { api, root } = await startEstate();
  const files = await addBroker(root, { port: await freePort() });
  const params = { installation: 'local' };
  const { id } = await api('POST /installations/:installation/adoptions', { params, body: files });
  const file = editor(api, { ...params, id }, 'CONFIGURATION-FILE');
  const text = (await file.read()).text.replace('DEFAULTS = BROKER', '$&\n  PSTORE = cold');
  expect((await file.test({ text })).coldStart).toBe(true);
  await expect(file.apply({ text, restart: true, override: true })).rejects.toMatchObject({
    problem: { code: 'confirm-cold-start' },
  });
  expect(readFileSync(join(root, files.configFile), 'utf8')).not.toContain('cold');
});
