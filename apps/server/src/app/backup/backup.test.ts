import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { createLocalHost } from '@exx/host';
import { expect, test } from 'vitest';
import { startConsole, temporaryFolder } from '../../testing/test-console.ts';
import { startEstate } from '../../testing/test-estate.ts';
import { backUp } from './backup.ts';
import { restore } from './restore.ts';

test('a restored console has its secrets, and goes by the processes that run now', async () => {
  const estate = await startEstate({ broker: { guardedUsers: { OPS: 'sesame' } } });
  const { dataFolder, root, act } = estate;
  const body = { ...estate.connection, user: 'OPS', password: 'sesame' };
  await estate.services.brokers.save('ETB001', body);
  const [moved, stopped] = [await estate.addInstance('Moved'), await estate.addInstance('Stopped')];
  for (const { ref } of [moved, stopped]) {
    await act(ref, 'start');
  }
  const file = join(temporaryFolder(), 'backup');
  await backUp(dataFolder, file);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  await expect(backUp(dataFolder, file)).rejects.toThrow('exists already');
  await expect(restore(file, dataFolder)).rejects.toThrow('in use by a console');
  await Promise.all([act(moved.ref, 'restart'), act(stopped.ref, 'stop')]);
  const { pid } = await estate.instance(moved.ref);
  await estate.close();

  const { keptIn } = await restore(file, dataFolder);
  expect(readdirSync(keptIn)).toEqual(expect.arrayContaining(['console.db', 'secret.key']));
  const restored = await startConsole({ dataFolder });
  await expect.poll(() => restored.instance(moved.ref)).toMatchObject({ status: 'ONLINE', pid });
  expect(await restored.instance(stopped.ref)).toMatchObject({ status: 'STOPPED', pid: null });
  await restored.act(moved.ref, 'start');
  expect(await createLocalHost({ root }).findProcesses(moved.configFile)).toMatchObject([{ pid }]);
});

test('a damaged, foreign or newer backup replaces nothing', async () => {
  const { dataFolder, close } = await startConsole();
  const file = join(temporaryFolder(), 'backup');
  await backUp(dataFolder, file);
  await close();
  const good = readFileSync(file);
  const newer = gunzipSync(good);
  // SQLite keeps user_version at byte 60.
  newer.writeUInt32BE(999, 4096 + 60);
  const before = readdirSync(dataFolder).filter((name) => !/-(wal|shm)$/.test(name));
  for (const [bytes, cause] of [
    [good.subarray(0, -20), 'damaged'],
    [good.map((byte, at) => (at === good.length - 200 ? byte ^ 1 : byte)), 'damaged'],
    [Buffer.from('some text'), 'not a backup'],
    [gzipSync('some text'), 'not a backup'],
    [gzipSync(newer), 'format 999, from a newer release'],
  ]) {
    writeFileSync(file, bytes);
    await expect(restore(file, dataFolder)).rejects.toThrow(cause);
    expect(readdirSync(dataFolder).filter((name) => !/-(wal|shm)$/.test(name))).toEqual(before);
  }
});
