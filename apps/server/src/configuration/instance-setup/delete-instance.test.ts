import { chmodSync, chownSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isAlive, startSite } from '../../testing/test-site.ts';

const params = { installation: 'local' };

test("a file that is read-only or another user's is left alone", async () => {
  const site = await startSite();
  const { files, path } = await site.layOut('Own');
  const ref = await site.adopt(files);
  chmodSync(path, 0o444);
  await expect(site.remove(ref)).rejects.toThrow('is read-only');
  if (process.getuid() === 0) {
    chmodSync(path, 0o666);
    chownSync(path, 65534, 65534);
    await expect(site.remove(ref)).rejects.toThrow('belongs to another user');
  }
  await site.remove(ref, 'keep');
  expect(existsSync(path)).toBe(true);
});

test('a removed file comes back with its bytes and mode, but never over another', async () => {
  const site = await startSite();
  const { files, path } = await site.layOut('Own', { settings: { 'entirex.server.password': 'hunter2' } });
  chmodSync(path, 0o640);
  const bytes = readFileSync(path);
  await site.remove(await site.adopt(files));
  const { items } = await site.api('GET /installations/:installation/deleted-files', { params });
  expect([existsSync(path), items]).toMatchObject([false, [{ path: files.configFile, user: 'admin' }]]);
  const restore = () =>
    site.api('POST /installations/:installation/deleted-files/:file/restoration', {
      params: { ...params, file: String(items[0].id) },
    });
  writeFileSync(path, 'newer');
  await expect(restore()).rejects.toThrow('exists already');
  await site.services.installations.host('local').remove(files.configFile);
  expect(JSON.stringify(await restore())).not.toContain('hunter2');
  expect([readFileSync(path), statSync(path).mode & 0o777]).toEqual([bytes, 0o640]);
  await expect(restore()).rejects.toThrow('There is no deleted file');
});

test('an instance that is only watched can be forgotten while it runs, but not with its file', async () => {
  const site = await startSite();
  const { files, argv } = await site.layOut('Own');
  const pid = site.byHand(argv);
  const ref = await site.adopt({ ...files, launcher: { type: 'none' } });
  await expect(site.remove(ref)).rejects.toThrow('is running');
  await site.remove(ref, 'keep');
  expect(isAlive(pid)).toBe(true);
});

test('a server that has only just died can be deleted at once', async () => {
  const site = await startSite();
  const { files, path } = await site.layOut('Own');
  const ref = await site.adopt(files);
  await site.act(ref, 'start');
  const { pid } = await site.instance(ref);
  process.kill(pid, 'SIGKILL');
  await expect.poll(() => isAlive(pid), { interval: 1 }).toBe(false);
  await site.remove(ref);
  expect(existsSync(path)).toBe(false);
});
