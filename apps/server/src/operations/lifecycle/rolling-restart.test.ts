import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

const address = 'RPC/POOL/CALLNAT';

test('a rolling restart fails no request, needs two replicas, and stops at the first failure', async () => {
  const { api, act, addInstance, finished, instance, load, root } = await startEstate();
  const [a, b] = [await addInstance('A', { address }), await addInstance('B', { address })];
  const roll = async () => (await api('POST /rolling-restarts', { body: { instances: [a.ref, b.ref] } })).items[0];
  const pids = async () => [(await instance(a.ref)).pid, (await instance(b.ref)).pid];
  await act(a.ref, 'start');
  await expect(roll()).rejects.toThrow(`${address} has 1`);
  await act(b.ref, 'start');

  const before = await pids();
  const clients = load({ address, clients: 6, workMs: 40 });
  await expect.poll(() => clients.completed).toBeGreaterThan(0);
  const job = await roll();
  await expect(act(b.ref, 'stop')).rejects.toThrow('rolling restart');
  expect((await finished(job)).error).toBeNull();
  const after = await pids();
  expect(new Set([...before, ...after]).size).toBe(4);

  writeFileSync(join(root, a.startScript), '#!/bin/sh\nexit 3\n');
  expect((await finished(await roll())).error).toMatch(/^A: .*exit code 3.* Not restarted: B\.$/);
  expect(await pids()).toEqual([null, after[1]]);
  const { completed } = clients;
  await expect.poll(() => clients.completed).toBeGreaterThan(completed + 10);
  expect(clients.failed).toBe(0);
});
