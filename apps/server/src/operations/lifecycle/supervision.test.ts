import { addServer, createInstallation } from '@exx/sandbox';
import { expect, onTestFinished, test, vi } from 'vitest';
import { temporaryFolder } from '../../testing/test-console.ts';
import { startEstate } from '../../testing/test-estate.ts';

test('a host that hangs holds up no other installation', async () => {
  const { api, services, broker, addInstance, act, instance } = await startEstate();
  const root = temporaryFolder();
  await createInstallation(root);
  await api('POST /installations', { body: { name: 'slow', root } });
  const server = { kind: 'RpcServerImsConnect', name: 'Far', brokerId: broker.brokerId, address: 'RPC/FAR/CALLNAT' };
  const body = await addServer(root, server);
  await api('POST /installations/:installation/adoptions', { params: { installation: 'slow' }, body });
  const { ref } = await addInstance('Payroll');
  await act(ref, 'start');

  // As a network file system does when its server is gone.
  const hanging = new Promise((resolve) => onTestFinished(() => resolve(null)));
  const stat = vi.spyOn(services.installations.host('slow'), 'stat').mockReturnValue(hanging);
  await expect.poll(() => stat.mock.calls.length).toBeGreaterThan(0);
  process.kill(-(await instance(ref)).pid, 'SIGKILL');
  await expect.poll(async () => (await instance(ref)).status).toBe('FAILED');
});
