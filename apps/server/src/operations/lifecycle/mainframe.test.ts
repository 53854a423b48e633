import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { kinds } from '@exx/config';
import { expect, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

const address = 'RPC/LEDGER/CALLNAT';

test('an observed instance moves to a folder, takes a member, and is started by a command', async () => {
  const { api, act, hold, instance, root } = await startEstate();
  const first = await api('POST /brokers/:broker/observations', { params: { broker: 'ETB001' }, body: { address } });
  const ref = await api('POST /instances/:installation/:id/move', {
    params: first,
    body: { installation: 'local', kind: 'RpcServerBs2000' },
  });
  expect((await api('GET /instances')).items).toMatchObject([{ id: 'EntireXCore-RpcServerBs2000-LEDGER', address }]);
  writeFileSync(join(root, 'MEMBER'), 'class=RPC\nservername=OTHER\nservice=CALLNAT\nuserid=ELSE\n');
  writeFileSync(join(root, 'submit.sh'), '#!/bin/sh\necho no such job; exit 8\n', { mode: 0o755 });
  await api('PATCH /instances/:installation/:id/setup', {
    params: ref,
    body: { configFile: 'MEMBER', startScript: 'submit.sh' },
  });
  expect((await act(ref, 'start')).error).toBe('The start command failed with exit code 8. no such job');

  writeFileSync(join(root, 'submit.sh'), '#!/bin/sh\n: > submitted\n');
  const started = act(ref, 'start');
  await expect.poll(() => existsSync(join(root, 'submitted'))).toBe(true);
  await hold({ address, workers: 2 });
  expect((await started).error).toBeNull();
  expect(await instance(ref)).toMatchObject({
    status: 'ONLINE',
    statusReason: expect.stringContaining('RPC/OTHER/CALLNAT'),
  });
});

test('the wizard makes each mainframe kind an observed instance with a member', async () => {
  const { api, broker } = await startEstate();
  const [BrokerHost, BrokerPort] = broker.brokerId.split(':');
  for (const [index, { id: kind }] of Object.values(kinds)
    .filter(({ mainframe }) => mainframe)
    .entries()) {
    const body = {
      installation: 'local',
      kind,
      name: `M${index}`,
      fields: { ServerAddress: address, BrokerHost, BrokerPort },
    };
    expect(await api('POST /instances', { body })).toMatchObject({ managed: false, address, broker: 'ETB001' });
  }
  expect((await api('GET /instances')).total).toBe(4);
});
