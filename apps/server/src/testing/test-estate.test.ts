import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { endProcessesIn } from './end-processes.ts';
import { startConsole, temporaryFolder } from './test-console.ts';
import { startEstate, testHost, throughAgent } from './test-estate.ts';

test("every installation is on the project's kind of host, also after a restart", async ({ task }) => {
  expect(throughAgent).toBe(task.file.projectName === 'agent');
  const first = await startEstate();
  const { ref } = await first.addInstance('Pay');
  await first.act(ref, 'start');
  await first.close();
  const { api, instance } = await startConsole({ dataFolder: first.dataFolder });
  await api('POST /installations', { body: { name: 'other', root: temporaryFolder() } });
  expect((await api('GET /installations')).items.map(({ host }) => host)).toEqual([testHost, testHost]);
  await expect.poll(() => instance(ref)).toMatchObject({ status: 'ONLINE', broker: 'ETB001' });
});

test.runIf(throughAgent)('the link can be cut and restored', async () => {
  const { addInstance, instance, cutLink, restoreLink } = await startEstate();
  const { ref } = await addInstance('Pay');
  await cutLink();
  expect(await instance(ref)).toMatchObject({ status: 'UNKNOWN', statusReason: expect.stringContaining(testHost) });
  await restoreLink();
  await expect.poll(() => instance(ref)).toMatchObject({ status: 'STOPPED' });
});

test("clean-up ends the folder's processes, and not those of a folder whose name begins alike", async () => {
  const folder = temporaryFolder();
  mkdirSync(`${folder}-other`);
  onTestFinished(() => rmSync(`${folder}-other`, { recursive: true }));
  const [own, bystander] = [folder, `${folder}-other`].map((cwd) => {
    const child = spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)', cwd]);
    onTestFinished(() => void child.kill());
    return { child, ended: once(child, 'exit') };
  });
  await endProcessesIn(folder);
  bystander.child.kill('SIGTERM');
  expect([(await own.ended)[1], (await bystander.ended)[1]]).toEqual(['SIGKILL', 'SIGTERM']);
});
