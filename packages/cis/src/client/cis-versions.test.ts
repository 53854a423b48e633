import { startBroker } from '@exx/sandbox';
import { expect, onTestFinished, test } from 'vitest';
import { scriptedBroker, text } from '../fixtures/scripted-broker.ts';
import { AciSession, CisClient } from '../index.ts';

const transport = { kind: 'sandbox' };
const byProcess = {
  object: 'PARTICIPANT',
  command: 'SHUTDOWN',
  option: 'IMMED',
  select: { 'HOST-NAME': 'zos1', 'PROCESS-ID': 'STC04711' },
};

function connect(broker) {
  const client = new CisClient({ brokerId: broker.brokerId, transport, user: 'OPS' });
  onTestFinished(() => client.close().then(broker.close));
  return client;
}

async function setUp(options) {
  const job = { hostName: 'zos1', ipAddress: '192.0.2.1', processId: 'STC04711' };
  const broker = await startBroker({ participantHost: (user) => (user === 'SERVER' ? job : undefined), ...options });
  async function register() {
    const session = new AciSession({ brokerId: broker.brokerId, transport, user: 'SERVER' });
    onTestFinished(() => session.close());
    await session.logon();
    await session.call('REGISTER', { fields: { 'SERVER-CLASS': 'RPC', 'SERVER-NAME': 'PAY', SERVICE: 'CALLNAT' } });
  }
  return { broker, client: connect(broker), register };
}

test('at CIS 12 the broker and its servers name their processes, which a command can select', async () => {
  const { client, register } = await setUp();
  await register();
  expect((await client.info('BROKER')).items).toMatchObject([{ 'PROCESS-ID': String(process.pid) }]);
  expect((await client.info('SERVER')).items).toMatchObject([
    { 'PROCESS-ID': 'STC04711', 'HOST-NAME': 'zos1', 'IP-ADDRESS': '192.0.2.1' },
  ]);
  await client.command(byProcess);
  expect((await client.info('SERVER')).items).toEqual([]);
});

test.each([
  [12, 11],
  [11, 10],
  [10, 9],
])('records of another size from version %i on are read at %i', async (recordPaddingSince, version) => {
  const { client, register } = await setUp({ recordPadding: 4, recordPaddingSince });
  await register();
  expect(await client.connect()).toMatchObject({
    cisVersion: version,
    cisVersionReason: expect.stringContaining("console's table"),
  });
  const servers = await client.info('SERVER');
  expect(servers).toMatchObject({ version, items: [{ 'USER-ID': 'SERVER' }] });
  expect(servers.items[0]).not.toHaveProperty('PROCESS-ID');
});

test('a misfit that shows only with the first server costs one more request, once', async () => {
  const { broker, client, register } = await setUp({ recordPadding: { SERVER: 4 }, recordPaddingSince: 12 });
  expect(await client.info('SERVER')).toMatchObject({ version: 12, items: [] });
  await register();
  const before = broker.infoRequests;
  expect(await client.info('SERVER')).toMatchObject({ version: 11, items: [{ 'USER-ID': 'SERVER' }] });
  await client.info('SERVER');
  expect(broker.infoRequests - before).toBe(3);
  expect(await client.info('BROKER')).toMatchObject({ version: 12 });
  expect(await client.connect()).toMatchObject({ cisVersion: 11 });
});

test('a misfit in an optional type leaves servers at version 12', async () => {
  const { client, register } = await setUp({ recordPadding: { WORKER: 4 }, recordPaddingSince: 11 });
  await register();
  expect(await client.info('WORKER')).toMatchObject({ version: 10, recordSize: 12 });
  expect(await client.info('SERVER')).toMatchObject({ version: 12 });
});

test('no command selects by process where the records that name processes do not fit', async () => {
  const { broker, client, register } = await setUp({ recordPadding: { SERVER: 4 }, recordPaddingSince: 12 });
  await register();
  await expect(client.command(byProcess)).rejects.toMatchObject({ kind: 'unsupported' });
  expect(broker.commands).toBe(0);
});

test('commands go at version 10 unless a selector needs more', async () => {
  const broker = await scriptedBroker();
  const client = connect(broker);
  await client.command({ object: 'BROKER', command: 'TRACE-OFF' });
  await client.command(byProcess);
  const commands = broker.calls.filter(({ control }) => control[2] === 1 && text(control, 132, 32) !== 'INFO');
  expect(commands.map(({ send }) => [send[0], send.length])).toEqual([
    [10, 368],
    [12, 720],
  ]);
});

test.each([
  [8, "That is the broker's highest."],
  [5, 'the console avoids'],
])('a type that a broker of CIS %i is not read for says whose limit that is', async (cisVersion, reason) => {
  const { client } = await setUp({ cisVersion });
  await expect(client.info('UOW_STATISTICS')).rejects.toThrow(reason);
});
