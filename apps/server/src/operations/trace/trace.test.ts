import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { startConsole } from '../../testing/test-console.ts';
import { startEstate } from '../../testing/test-estate.ts';

async function setUp(server = {}, setup = {}) {
  const estate = await startEstate();
  const files = await estate.addInstance('Payroll', server);
  const params = files.ref;
  await estate.api('PATCH /instances/:installation/:id/setup', { params, body: setup });
  expect(await estate.act(params, 'start')).toMatchObject({ status: 'DONE' });
  const log = () => readFileSync(join(dirname(files.path), 'server.log'), 'utf8');
  return {
    ...estate,
    ...files,
    log,
    command: join(estate.root, files.traceCommand),
    levels: () => [...log().matchAll(/Level changed to (\d)/g)].map((match) => Number(match[1])),
    state: (api = estate.api) => api('GET /instances/:installation/:id/trace', { params }),
    set: (body) => estate.api('PUT /instances/:installation/:id/trace', { params, body: { seconds: 600, ...body } }),
    end: () => estate.api('DELETE /instances/:installation/:id/trace', { params }),
  };
}

it('changes the level in place and reverts to the configured one, leaving the file alone', async () => {
  const { set, end, state, levels, path } = await setUp({ settings: { 'entirex.trace': '1' } });
  const file = readFileSync(path);
  await expect(set({ level: 4 })).rejects.toThrow('Use one of 0, 1, 2, 3');
  await expect(set({ level: 1 })).rejects.toThrow('configured level');
  expect(await set({ level: 3 })).toMatchObject({ method: 'command', temporary: { level: 3 }, job: null });
  expect(await end()).toMatchObject({ temporary: null, configuredLevel: 1 });
  await set({ level: 2, seconds: 1 });
  await expect.poll(async () => (await state()).temporary).toBeNull();
  expect(levels()).toEqual([3, 1, 2, 1]);
  expect(readFileSync(path)).toEqual(file);
});

it('shows a failed revert and retries it, across a console restart', async () => {
  const { set, end, state, levels, command, close, dataFolder } = await setUp();
  const script = readFileSync(command);
  await set({ level: 2 });
  writeFileSync(command, '#!/bin/sh\necho port is busy\nexit 3\n');
  await expect(end()).rejects.toThrow('exit code 3: port is busy');
  await close();
  const { api } = await startConsole({ dataFolder });
  expect((await state(api)).temporary).toMatchObject({ level: 2, revertError: expect.stringContaining('is busy') });
  writeFileSync(command, script);
  await expect.poll(async () => (await state(api)).temporary).toBeNull();
  expect(levels()).toEqual([2, 0]);
});

it('keeps the former trace when the command fails, and reverts when it is cut short', async () => {
  const { set, state, command, levels } = await setUp();
  const script = readFileSync(command, 'utf8');
  const { temporary } = await set({ level: 1 });
  chmodSync(command, 0o644);
  await expect(set({ level: 3 })).rejects.toThrow('trace.sh');
  expect((await state()).temporary).toEqual(temporary);
  chmodSync(command, 0o755);
  writeFileSync(
    command,
    script.replace('\n', () => '\n[ "$1" = 3 ] && kill -KILL $$\n'),
  );
  await expect(set({ level: 3 })).rejects.toThrow('ended by a signal');
  await expect.poll(levels).toEqual([1, 0]);
});

it('ends with the process that it was set on', async () => {
  const { set, state, act, ref, services } = await setUp();
  await set({ level: 2 });
  await act(ref, 'restart');
  expect((await state()).temporary).toBeNull();
  await expect.poll(() => services.store.selectFrom('traces').selectAll().execute()).toEqual([]);
  await act(ref, 'stop');
  await expect(set({ level: 2 })).rejects.toThrow('is not running');
});

it('restarts with -trace only once that is accepted, and again to revert', async () => {
  const { set, state, finished, log, api, instance, ref } = await setUp({}, { traceCommand: null });
  await expect(set({ level: 2 })).rejects.toMatchObject({ problem: { code: 'restart-required' } });
  const { job } = await set({ level: 2, restart: true });
  expect(await finished(job)).toMatchObject({ status: 'DONE' });
  expect(await state()).toMatchObject({ method: 'restart', temporary: { level: 2 } });
  expect((await set({ level: 2, restart: true, seconds: 1 })).job).toBeNull();
  const jobs = async () => (await api('GET /jobs')).items.map(({ action, status }) => `${action} ${status}`);
  await expect.poll(jobs).toEqual(['restart DONE', 'restart DONE', 'start DONE']);
  expect((await state()).temporary).toBeNull();
  expect((await instance(ref)).status).toBe('ONLINE');
  const runs = log().split('starts with').slice(1);
  expect(runs.map((run) => run.includes('TRACE'))).toEqual([false, true, false]);
});

it('says why a kind without the option cannot be traced', async () => {
  const { set, state } = await setUp({ kind: 'RpcServerC' }, { traceCommand: null });
  expect(await state()).toMatchObject({ method: null, obstacle: expect.stringContaining('has no trace command') });
  await expect(set({ level: 1, restart: true })).rejects.toMatchObject({ problem: { status: 409 } });
});
