import { hostname } from 'node:os';
import { CisClient, decode, encode, objectTypes, structures } from '@exx/cis';
import { expect, onTestFinished, test } from 'vitest';
import { AciConnection, addressFields } from '../../shared/aci-connection.ts';
import { startBroker } from '../start-broker.ts';

async function setUp(options = {}) {
  const broker = await startBroker(options);
  const { brokerId } = broker;
  const cis = new CisClient({ brokerId, transport: { kind: 'sandbox' }, user: 'ADMIN' });
  onTestFinished(() => cis.close().then(broker.close));
  const items = async (type, selection?) => (await cis.info(type, selection)).items;
  async function server(address, userId = 'SRV') {
    const connection = new AciConnection({ brokerId, userId });
    await connection.call('REGISTER', addressFields(address));
    return Object.assign(connection, {
      receive: () => connection.call('RECEIVE', { ...addressFields(address), 'CONV-ID': 'NEW', WAIT: '30S' }),
    });
  }
  const request = (address) =>
    new AciConnection({ brokerId, userId: 'CLIENT' }).call('SEND', {
      ...addressFields(address),
      'CONV-ID': 'NONE',
      WAIT: '30S',
    });
  return { broker, cis, items, server, request };
}

test('a busy server does not name its service, but is found by selecting it', async () => {
  const { items, server, request } = await setUp();
  const [a] = [await server('RPC/A/X', 'UA'), await server('RPC/B/X', 'UB')];
  const received = a.receive();
  await expect
    .poll(() => items('SERVER', { 'USER-ID': 'UA' }))
    .toMatchObject([{ STATUS: 5, 'WAIT-CONV-TYPE': 'NEW', 'WAIT-SERVER-NAME': 'A', 'HOST-NAME': hostname() }]);
  void request('RPC/A/X');
  await received;
  void request('RPC/A/X');
  expect(await items('SERVER', addressFields('RPC/A/X'))).toMatchObject([
    { 'USER-ID': 'UA', STATUS: 0, 'WAIT-CONV-TYPE': '', 'WAIT-SERVER-NAME': '', 'CONV-ACT': 1 },
  ]);
  await expect
    .poll(() => items('SERVICE', { 'SERVER-NAME': 'A' }))
    .toMatchObject([{ 'REQ-SUM': 2, 'NUM-SERV-OCC': 1, 'NUM-PEND': 1, 'PEND-HIGH': 1, 'CONV-ACT': 2 }]);
  expect((await items('CONVERSATION')).map((item) => item['SERVER-USER-ID'])).toEqual(['UA', '']);
});

test('pages through many servers, and forgets those whose socket closed', async () => {
  const { items, server } = await setUp();
  const connections = await Promise.all(Array.from({ length: 100 }, () => server('RPC/A/X')));
  expect(new Set((await items('SERVER')).map(({ SEQNO }) => SEQNO)).size).toBe(100);
  for (const connection of connections) connection.close();
  await expect.poll(() => items('SERVER')).toEqual([]);
  expect((await items('SERVICE')).map((item) => item['SERVER-CLASS'])).toEqual([...Array(5).fill('SAG'), 'RPC']);
  expect(await items('STATISTICS')).toMatchObject([{ 'SERVER-ACT': 0, 'SERVER-HIGH': 100, 'CONV-ACT': 0 }]);
});

test('answers every object type at every version that has it, with blank-padded selectors', async () => {
  const { broker, server } = await setUp();
  await server('RPC/A/X');
  const connection = new AciConnection({ brokerId: broker.brokerId, userId: 'RAW' });
  await connection.call('SEND', { ...addressFields('RPC/A/X'), 'CONV-ID': 'NEW' }, Buffer.from('1'), 'COMMIT');
  const empty = new Set();
  for (const [name, { code, reply }] of Object.entries(objectTypes)) {
    for (const [key, size] of Object.entries(structures[reply]?.sizes ?? {})) {
      const version = Number(key);
      const values = { VERSION: version, 'OBJECT-TYPE': code, 'BLOCK-LENGTH': 30_000, 'SERVER-NAME': 'A' };
      const send = encode('INFO_REQUEST', version, values, { padding: 'blank' });
      const { data } = await connection.call('SEND', { ...addressFields('SAG/ETBCIS/INFO'), 'CONV-ID': 'NEW' }, send);
      const header = decode('HD_CIS', version, data);
      expect(data.length).toBe(structures.HD_CIS.sizes[version] + header['CURRENT-NUM-OBJECTS'] * size);
      expect(header['ERROR-CODE']).toBe(header['CURRENT-NUM-OBJECTS'] ? 0 : 4);
      if (header['ERROR-CODE']) empty.add(name);
    }
  }
  expect([...empty].sort().join(' ')).toBe('CMDLOG_FILTER NET PSFADA PSFDIV SECURITY SSL');
});

test('acts as an older broker, and as one with longer records', async () => {
  expect(await (await setUp({ cisVersion: 4 })).cis.connect()).toMatchObject({ cisVersion: 4 });
  await expect((await setUp({ recordPadding: 8 })).items('SERVICE')).rejects.toMatchObject({ kind: 'layout' });
});

test('QUIESCE lets a request finish, IMMED ends it, and neither touches another server', async () => {
  const { cis, items, server, request } = await setUp();
  const [gentle, abrupt, other] = [await server('RPC/A/X'), await server('RPC/B/X'), await server('RPC/A/X')];
  const [first, second] = await items('SERVER');
  const replies = [request('RPC/A/X'), request('RPC/B/X')];
  const [{ control }] = await Promise.all([gentle.receive(), abrupt.receive()]);
  await cis.command({ object: 'SERVER', command: 'SHUTDOWN', option: 'QUIESCE', select: { SEQNO: first.SEQNO } });
  const select = { 'P-USER-ID': second['P-USER-ID'] };
  await cis.command({ object: 'PARTICIPANT', command: 'SHUTDOWN', option: 'IMMED', select });
  await gentle.call('SEND', { 'CONV-ID': control['CONV-ID'] });
  expect((await Promise.all(replies)).map(({ code }) => code)).toEqual(['00000000', '00030010']);
  expect([(await gentle.receive()).code, (await abrupt.receive()).code]).toEqual(['00100051', '00100050']);

  const waiting = other.receive();
  await expect.poll(() => items('SERVER', { TOKEN: other.token })).toMatchObject([{ STATUS: 5 }]);
  const service = { 'SERVER-CLASS': 'RPC', SERVER: 'A', SERVICE: 'X' };
  await cis.command({ object: 'SERVICE', command: 'SHUTDOWN', option: 'IMMED', select: service });
  expect((await waiting).code).toBe('00100050');
  expect(await items('SERVER')).toEqual([]);
});

test('switches trace, and shuts down', async () => {
  const log = [];
  const { broker, cis, items } = await setUp({ log: (line) => log.push(line) });
  await cis.command({ object: 'BROKER', command: 'TRACE-ON', option: 'TR_LEVEL3' });
  expect(await items('BROKER')).toMatchObject([{ 'TRACE-LEVEL': 3 }]);
  expect(log.join()).toContain('TRACE SEND user=ADMIN');
  await cis.command({ object: 'BROKER', command: 'SHUTDOWN' });
  await broker.closed;
  await expect(items('BROKER')).rejects.toMatchObject({ kind: 'unreachable' });
});
