import { sendUnits } from '@exx/sandbox';
import { expect, test } from 'vitest';
import { startCommands } from '../../testing/test-commands.ts';
import { UnitAges } from './unit-ages.ts';

test('units are counted and explained, and each action has its own result', async () => {
  const { api, params, brokerId, keep } = await startCommands();
  const [mail, later] = ['RPC/MAIL/CALLNAT', 'RPC/POSTPONING/CALLNAT'];
  const [cancelled] = (await sendUnits({ brokerId, address: mail, count: 1, status: 'CANCELLED' })).ids;
  const [delivered] = await keep(sendUnits({ brokerId, address: mail, count: 1, status: 'DELIVERED' }));
  const [accepted] = (await sendUnits({ brokerId, address: mail, count: 2 })).ids;
  const [first, second] = (await sendUnits({ brokerId, address: later, count: 2, status: 'POSTPONED' })).ids;
  const list = (query = {}) => api('GET /brokers/:broker/units', { params, query });
  const act = async (action, ids, confirm?) =>
    (await api('POST /brokers/:broker/unit-actions', { params, body: { action, ids, confirm } })).items.map(
      ({ outcome }) => outcome,
    );

  expect((await list()).services).toMatchObject([
    { address: mail, backlog: 3, failed: 1 },
    { address: later, backlog: 2, failed: 0 },
  ]);
  expect((await list({ status: 'CANCELLED' })).items).toMatchObject([
    { id: cancelled, errorCode: '10010007', actions: ['purge'] },
  ]);
  expect(await act('accept', [first, cancelled])).toEqual(['done', 'refused']);
  expect(await act('cancel', [second])).toEqual(['done']);
  await expect(act('purge', [accepted])).rejects.toThrow("Type the broker's name");
  await expect(act('purge', Array(101).fill(accepted), 'ETB001')).rejects.toMatchObject({ problem: { status: 400 } });
  expect(await act('purge', [accepted, delivered, 'NONE', cancelled], 'ETB001')).toEqual([
    'done',
    'refused',
    'refused',
    'done',
  ]);
  const status = Object.fromEntries((await list()).items.map((unit) => [unit.id, unit.status]));
  expect([first, second, accepted, delivered, cancelled].map((id) => status[id])).toEqual([
    'ACCEPTED',
    'CANCELLED',
    undefined,
    'DELIVERED',
    undefined,
  ]);
});

const noon = Date.parse('2026-01-03T12:00:00Z') / 1000;
const unit = (UOWID, time, field = 'CREATE-TIME') => ({ UOWID, [field]: `Sat Jan  3 ${time} 2026` });

test.each([
  ['UTC-8', '03:50:00', '04:00:01'],
  ['UTC+5:45', '17:35:00', '17:45:01'],
])('in %s an age is a lower bound until a new unit gives the zone away', (_, oldTime, newTime) => {
  const ages = new UnitAges();
  const old = unit('1', oldTime);
  ages.observe([old], noon, noon);
  expect(ages.ageOf(old)).toEqual({ seconds: 0, atLeast: true });
  ages.observe([old, unit('2', newTime)], noon + 2, noon + 2);
  expect(ages.ageOf(old)).toEqual({ seconds: 602, atLeast: false });
});

test('a time without downtimes, or in an unknown form, gives only the time watched', () => {
  const ages = new UnitAges();
  const units = [unit('1', '01:00:00', 'UWCREATETIME'), { UOWID: '2', 'CREATE-TIME': '20260103' }];
  ages.observe(units, noon, noon);
  ages.observe([...units, unit('3', '12:00:05', 'UWCREATETIME')], noon + 9, noon + 9);
  for (const each of units) expect(ages.ageOf(each)).toEqual({ seconds: 9, atLeast: true });
});
