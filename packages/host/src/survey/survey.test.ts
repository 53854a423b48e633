import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { AllowedFolders } from '../files/allowed-folders.ts';
import { processTable } from '../process-table/process-table.ts';
import { surveyProcesses } from './survey.ts';

const signatures = [{ id: 'ending', name: 'ending-server', fileOptions: [], defaultFiles: ['server.cfg'] }];

test('a process that ends during a survey is left out, and not reported as one that hides its file', async () => {
  const child = spawn('sleep', ['300'], { argv0: 'ending-server' });
  onTestFinished(() => void child.kill());
  await once(child, 'spawn');
  const survey = (table) => surveyProcesses(table, new AllowedFolders(tmpdir(), []), { signatures, files: [] });
  expect((await survey(processTable())).programs).toMatchObject([{ pid: child.pid, file: null }]);

  async function endThenReadFolder(pid) {
    child.kill();
    await once(child, 'exit');
    return processTable().cwd(pid);
  }
  const { programs, processes } = await survey({ ...processTable(), cwd: endThenReadFolder });
  expect(programs).toEqual([]);
  expect(processes.map(({ pid }) => pid)).not.toContain(child.pid);
});
