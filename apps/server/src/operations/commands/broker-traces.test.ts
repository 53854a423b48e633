import { expect, test } from 'vitest';
import { startCommands } from '../../testing/test-commands.ts';
import { startConsole } from '../../testing/test-console.ts';

const attributes = 'DEFAULTS=BROKER\nBROKER-ID=ETB001, TRACE-LEVEL=1\n';

test('a trace returns to the level before the first, across a console restart', async () => {
  const { api, params, run, preview, close, dataFolder } = await startCommands({ attributes });
  await run('BROKER TRACE-ON', { option: 'TR_LEVEL3' });
  expect((await preview('BROKER TRACE-ON', { option: 'TR_LEVEL4' })).effect).toContain(
    'After 10 min it returns to level 1',
  );
  expect((await api('GET /brokers/:broker/traces', { params })).items).toMatchObject([{ level: 3, formerLevel: 1 }]);
  await run('BROKER TRACE-ON', { option: 'TR_LEVEL4', seconds: 1 });
  await close();
  const again = await startConsole({ dataFolder });
  await expect
    .poll(async () => (await again.api('GET /brokers/:broker/traces', { params })).total, { timeout: 20_000 })
    .toBe(0);
  const { items } = await again.services.brokers.get('ETB001').use((client) => client.info('BROKER'));
  expect(items[0]['TRACE-LEVEL']).toBe(1);
});

test('a level that somebody else has set since is left alone', async () => {
  const { api, params, run, read, services } = await startCommands();
  await run('BROKER TRACE-ON', { option: 'TR_LEVEL3' });
  await services.brokers.get('ETB001').command({ object: 'BROKER', command: 'TRACE-ON', option: 'TR_LEVEL2' });
  await api('DELETE /brokers/:broker/traces/:object', { params: { ...params, object: 'BROKER' }, query: {} });
  expect((await read('BROKER'))[0]['TRACE-LEVEL']).toBe(2);
});

test('the read-only mark first reverts running traces', async () => {
  const { api, params, run, read, brokerLog } = await startCommands();
  await run('PSF TRACE-ON', { option: 'TR_LEVEL3' });
  await run('TRANSPORT TRACE-ON', { option: 'TR_LEVEL3', select: { TRANSPORTID: 'TCP' } });
  await api('PUT /brokers/:broker/read-only', { params, body: { readOnly: true } });
  expect((await read('PSFCTREE'))[0]['TRACE-LEVEL']).toBe(0);
  expect(brokerLog.join()).toContain('TRANSPORT TRACE-OFF performed');
});
