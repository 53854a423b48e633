import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addBroker, freePort } from '@exx/sandbox';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../testing/test-console.ts';
import { isAlive, sandboxPidsWith, shellWords, startSite } from '../../testing/test-site.ts';
import { isInstalled, supervisors } from '../../testing/test-supervisors.ts';

test('a process that an outdated PID file names is neither taken over nor signalled', async () => {
  const site = await startSite();
  const own = await site.layOut('Own');
  const bystander = site.byHand(['sleep', '900']);
  const pidFile = join(own.folder, 'pid');
  writeFileSync(pidFile, `${bystander}\n`);
  const start = [`./${site.script('up', `${shellWords(own.argv)} &\necho $! > ${pidFile}`)}`];
  const ref = await site.adopt({ ...own.files, launcher: { type: 'commands', start, status: ['cat', pidFile] } });
  const seen = `names process ${bystander} (sleep), which neither reads its config file nor serves its address`;
  expect(await site.instance(ref)).toMatchObject({ status: 'UNKNOWN', pid: null });
  for (const action of ['stop', 'start']) expect((await site.act(ref, action)).error).toContain(seen);
  await expect(site.act(ref, 'restart')).rejects.toThrow(seen);

  writeFileSync(pidFile, '0\n');
  for (const action of ['start', 'stop']) expect((await site.act(ref, action)).error).toBeNull();
  expect([isAlive(bystander), sandboxPidsWith(own.path)]).toEqual([true, []]);
});

test('a restart leaves the server running if another process with its file would block the start', async () => {
  const site = await startSite();
  const own = await site.layOut('Own');
  const ref = await site.adopt(own.files);
  await site.act(ref, 'start');
  const { pid } = await site.instance(ref);
  const idle = join(site.root, 'idle.js');
  writeFileSync(idle, 'setInterval(() => {}, 1000);');
  const other = site.byHand([process.execPath, idle, '-propertyfile', own.path]);
  await expect(site.act(ref, 'restart')).rejects.toThrow(
    `was left running, since it could not be started again. Process ${other}`,
  );
  expect([isAlive(pid), isAlive(other), site.broker.commands]).toEqual([true, true, 0]);
});

test("the vendor's commands for another broker are refused, when they are set and when they would run", async () => {
  const site = await startSite();
  const files = await addBroker(site.root, { name: 'ETB002', port: await freePort() });
  const [start, stop] = ['start', 'stop'].map((word) => ['EntireX/bin/defaultbroker', word]);
  const launcher = { type: 'commands', start, stop };
  const seen = 'would act on the broker ETB001, and this instance is ETB002';
  await expect(site.adopt({ ...files, launcher })).rejects.toThrow(seen);
  const ref = await site.adopt(files);
  const byName = { type: 'commands', start: ['EntireX/bin/etbstart', 'ETB001'] };
  await expect(site.setUp(ref, { launcher: byName })).rejects.toThrow(seen);

  const { inventory } = site.services;
  await inventory.update(inventory.get(ref), { launcher: JSON.stringify({ ...launcher, status: null }) });
  for (const action of ['start', 'stop']) expect((await site.act(ref, action)).error).toContain(seen);
});

test('two instances cannot have one stop command', async () => {
  const site = await startSite();
  const launcher = { type: 'commands', start: ['true'], stop: ['true', 'payroll'] };
  const first = await site.adopt({ ...(await site.layOut('A')).files, launcher });
  await site.setUp(first, { launcher });
  const second = site.adopt({ ...(await site.layOut('B')).files, launcher });
  await expect(second).rejects.toThrow(`This is the stop command of ${first.id}`);
});

test.runIf(isInstalled('runsv'))('both servers of a supervised `A & exec B` count as supervised', async () => {
  const site = await startSite();
  const [a, b] = [await site.layOut('A'), await site.layOut('B')];
  supervisors.runsv(site, [
    join(site.root, site.script('both.sh', `${shellWords(a.argv)} &\nexec ${shellWords(b.argv)}`)),
  ]);
  await site.awaitServers(4);
  const proposal = { launcher: null, reason: expect.stringContaining('runsv supervises') };
  expect(await site.discovered()).toMatchObject([{ proposal }, { proposal }]);
  await expect(site.act(await site.adopt(a.files), 'restart')).rejects.toThrow('under a supervisor');
});

test('a file that one installation manages is not offered, adopted or deleted through another', async () => {
  const site = await startSite();
  const own = await site.layOut('Own');
  await site.adopt(own.files);
  const link = join(temporaryFolder(), 'current');
  symlinkSync(site.root, link);
  await site.api('POST /installations', { body: { name: 'linked', root: link } });
  const params = { installation: 'linked' };
  expect((await site.api('GET /installations/:installation/discovered', { params })).items).toEqual([]);
  await expect(site.api('POST /installations/:installation/adoptions', { params, body: own.files })).rejects.toThrow(
    'already belongs to an instance of another installation',
  );

  // An earlier release let such an adoption through.
  const { ref } = await site.services.inventory.add({ ...params, ...own.files });
  await expect(site.remove(ref)).rejects.toThrow('also belongs to');
  expect(readFileSync(own.path, 'utf8')).not.toBe('');
});
