import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { CisClient, commandCodes, commandDefinitions, decode, encode } from '@exx/cis';
import { expect, onTestFinished, test } from 'vitest';
import { holdConversations, holdWorkers, sendUnits, startBroker, startLoad } from '../../index.ts';
import { AciConnection, addressFields, OK, UNREACHABLE } from '../../shared/aci-connection.ts';

const address = 'RPC/A/X';
const secured = { users: { ADMIN: 'secret', GUEST: 'secret' } };

async function setUp(options = {}, user = 'ADMIN') {
  const log = [];
  const broker = await startBroker({ ...options, log: (line) => log.push(line) });
  const { brokerId } = broker;
  const cis = new CisClient({ brokerId, transport: { kind: 'sandbox' }, user, password: 'secret' });
  onTestFinished(() => cis.close().then(broker.close));
  const items = async (type, selection?) => (await cis.info(type, selection)).items;
  /** Resolves with the CIS error, or 0. */
  const run = (title, select?, option?) => {
    const [object, command] = title.split(' ');
    return cis.command({ object, command, select, option }).then(
      () => 0,
      (error) => Number(error.code),
    );
  };
  const first = async (type) => (await items(type))[0];
  return { broker, brokerId, cis, items, first, run, log: () => log.join('\n') };
}

test('knows every combination that has a number', async () => {
  const { run } = await setUp(secured);
  const sample = { SEQNO: 999, 'ERROR-NUMBER': 7 };
  const known = commandDefinitions.filter(({ command }) => commandCodes[command] !== null);
  const last = ({ object, command }) => Number(object === 'BROKER' && command === 'SHUTDOWN');
  for (const { object, command, options, select, transportIds } of known.toSorted((a, b) => last(a) - last(b))) {
    const TRANSPORTID = transportIds?.includes('TCP') ? 'TCP' : 'T01';
    const values = (select?.[0] ?? []).map((field) => [field, { ...sample, TRANSPORTID }[field] ?? 'X']);
    for (const option of options) {
      const code = await run(`${object} ${command}`, Object.fromEntries(values), option);
      expect(code === 0 || code > 22, `${object} ${command} ${option}: ${code}`).toBe(true);
    }
  }
});

test.each([
  ['BROKER ENABLE-ACCOUNTING', 'BROKER DISABLE-ACCOUNTING', 'BROKER', 'ACCOUNTING-ENABLED', 1, 0],
  ['BROKER DISABLE-CMDLOG', 'BROKER ENABLE-CMDLOG', 'BROKER', 'CMDLOG-ENABLED', 0, 1],
  ['BROKER DISABLE-DYN-WORKER', 'BROKER ENABLE-DYN-WORKER', 'BROKER', 'CDYNAMIC-WORKER-MANAGEMENT', 0, 1],
  ['PSF DISCONNECT-PSTORE', 'PSF CONNECT-PSTORE', 'BROKER', 'PSTORE-CONNECTED', 0, 1],
  ['PSF FORBID-NEWUOWMSGS', 'PSF ALLOW-NEWUOWMSGS', 'BROKER', 'NEW-UOW-MESSAGES', 0, 1],
  ['PSF TRACE-ON', 'PSF TRACE-OFF', 'PSFCTREE', 'TRACE-LEVEL', 2, 0],
  ['SECURITY TRACE-ON', 'SECURITY TRACE-OFF', 'SECURITY', 'TRACE-LEVEL', 2, 0],
])('%s shows in CIS until %s', async (change, undo, type, field, during, after) => {
  const { run, first } = await setUp(secured);
  await run(change, undefined, change.endsWith('TRACE-ON') ? 'TR_LEVEL2' : undefined);
  expect((await first(type))[field]).toBe(during);
  await run(undo);
  expect((await first(type))[field]).toBe(after);
});

test('refuses what its attribute file does not provide for', async () => {
  const { run } = await setUp({ attributes: 'DEFAULTS=BROKER\nBROKER-ID=ETB001\n' });
  const errors = {
    'BROKER ENABLE-CMDLOG': 41,
    'BROKER SWITCH-CMDLOG': 38,
    'BROKER ENABLE-DYN-WORKER': 67,
    'BROKER TRACE-FLUSH': 70,
    'PSF CONNECT-PSTORE': 43,
    'PSF TRACE-OFF': 40,
    'SECURITY TRACE-OFF': 39,
  };
  for (const [title, code] of Object.entries(errors)) expect([title, await run(title)]).toEqual([title, code]);
});

test('writes traces, trapped errors, statistics and resets to its log', async () => {
  const { brokerId, run, log } = await setUp(secured);
  await run('TRANSPORT TRACE-ON', { TRANSPORTID: 'TCP' }, 'TR_LEVEL1');
  await run('BROKER TRACE-ON', undefined, 'TR_LEVEL1');
  await run('BROKER TRACE-FLUSH');
  await run('BROKER PRODUCE-STATISTICS');
  await run('SECURITY RESET-USER', { UID: 'ADMIN' });
  await run('BROKER TRAP-ERROR', { 'ERROR-NUMBER': 3 });
  await new AciConnection({ brokerId, userId: 'GUEST', password: 'wrong' }).call('LOGON');
  for (const text of ['TRACE T00', /of [1-9]\d* lines written \(command/, 'CLIENT-ACT=1', 'ADMIN has left'])
    expect(log()).toMatch(text);
  expect(log()).toContain('error 00080003 trapped');
});

test('logs the calls that a filter catches, and accounts for conversations', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'exxc-journal-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const { brokerId, run, items, first } = await setUp({ files: { attributes: '', log: join(folder, 'B.log') } });
  const talk = async (userId) => (await holdConversations({ brokerId, address, count: 1, userId })).stop();
  const ann = { UID: 'ANN' };
  expect([await run('BROKER SET-CMDLOG-FILTER', ann), await run('BROKER SET-CMDLOG-FILTER', ann)]).toEqual([0, 34]);
  await run('BROKER ENABLE-ACCOUNTING');
  await talk('ANN');
  await talk('BOB');
  const logged = await readFile(join(folder, 'B.cmdlog1'), 'utf8');
  expect(new Set(logged.match(/user=\w+/g))).toEqual(new Set(['user=ANN']));
  expect((await readFile(join(folder, 'B.csv'), 'utf8')).match(/,RPC,A,X,/g)).toHaveLength(2);
  await run('BROKER SWITCH-CMDLOG');
  await run('BROKER DISABLE-CMDLOG-FILTER', ann);
  await talk('ANN');
  expect(await first('BROKER')).toMatchObject({ 'OPEN-CMDLOG-FILE-SIZE': 0, 'CLOSED-CMDLOG-FILE-SIZE': logged.length });
  expect(await items('CMDLOG_FILTER')).toMatchObject([{ UID: 'ANN', 'SETTER-UID': 'ADMIN', ENABLED: 0 }]);
  expect([await run('BROKER CLEAR-CMDLOG-FILTER', ann), await run('BROKER CLEAR-CMDLOG-FILTER', ann)]).toEqual([0, 35]);
});

test('suspends, stops and starts a communicator, but never the last', async () => {
  const { broker, run, items } = await setUp();
  const transport = (command, TRANSPORTID = 'T01') => run(`TRANSPORT ${command}`, { TRANSPORTID });
  const connect = () => new AciConnection({ brokerId: broker.secondBrokerId, userId: 'U' });
  const code = async (connection = connect()) => (await connection.call('LOGON')).code;
  const old = connect();
  expect([await code(old), await transport('RESUME'), await transport('START')]).toEqual([OK, 64, 65]);
  expect([await transport('SUSPEND'), await code(old), await code()]).toEqual([0, OK, UNREACHABLE]);
  expect([await transport('STOP', 'T00'), await transport('STOP', 'S00')]).toEqual([62, 60]);
  expect([await transport('RESUME'), await code()]).toEqual([0, OK]);
  expect([await transport('STOP'), await code()]).toEqual([0, UNREACHABLE]);
  await expect.poll(() => code(old)).toBe(UNREACHABLE);
  expect(await items('TCP')).toMatchObject([{ 'TASK-RUNNING': 1 }, { 'TASK-RUNNING': 0 }]);
  await transport('START');
  await expect.poll(() => code()).toBe(OK);
});

test('holds units of work in each status, and purges or changes those that allow it', async () => {
  const { brokerId, run, items } = await setUp();
  const send = async (status, to = address, count = 1) =>
    (await sendUnits({ brokerId, address: to, count, status, errorCode: '10010008' })).ids.map((UOWID) => ({ UOWID }));
  const units = {};
  for (const status of ['RECEIVED', 'ACCEPTED', 'DELIVERED', 'BACKEDOUT', 'PROCESSED', 'CANCELLED', 'TIMEOUT']) {
    [units[status]] = await send(status);
  }
  const statuses = async (selection?) => (await items('PSF', selection)).map((unit) => unit.UWSTATUS);
  await expect.poll(statuses).toEqual([1, 2, 3, 4, 5, 6, 7]);
  expect(await items('PSF', units.CANCELLED)).toMatchObject([{ USERSTATUS: '10010008' }]);
  expect([await run('PSF PURGE', units.DELIVERED), await run('PSF PURGE', units.ACCEPTED)]).toEqual([25, 0]);
  expect(await statuses(units.ACCEPTED)).toEqual([]);
  expect(await run('PSF SET-UOW-STATUS', units.CANCELLED, 'ACCEPTED')).toBe(74);

  const [again, cancelled] = await send('POSTPONED', 'RPC/POSTPONING/X', 2);
  await run('PSF SET-UOW-STATUS', again, 'ACCEPTED');
  await run('PSF SET-UOW-STATUS', cancelled, 'CANCELLED');
  expect([await statuses(again), await statuses(cancelled)]).toEqual([[2], [6]]);
  await holdWorkers({ brokerId, address: 'RPC/POSTPONING/X', workers: 1 }).then(async (workers) => {
    await expect.poll(() => statuses(again)).toEqual([5]);
    await workers.stop();
  });
  await run('PSF FORBID-NEWUOWMSGS');
  await expect(send('ACCEPTED')).rejects.toThrow('forbidden');
});

test('names the program of a conversation, and shuts down one of them or a whole process', async () => {
  const { brokerId, run, items } = await setUp();
  const { ids } = await holdConversations({ brokerId, address, count: 3, clients: 2, program: 'PAY' });
  const named = { 'RPC-LIBRARY-NAME': 'A', 'RPC-PROGRAM-NAME': 'PAY' };
  expect(await items('PARTICIPANT', { 'USER-ID': 'CLIENT' })).toMatchObject([named, named, named]);
  const end = () => run('CONVERSATION SHUTDOWN', { CONVID: ids[0] });
  expect([await end(), await end()]).toEqual([0, 54]);
  expect(await items('CONVERSATION')).toMatchObject(
    ids.slice(1).map((id) => ({ 'CONV-ID': id, 'SERVER-RPC-PROGRAM-NAME': 'PAY' })),
  );
  const selector = { 'HOST-NAME': hostname(), 'PROCESS-ID': String(process.pid) };
  const request = encode('COMMAND_REQUEST', 12, { VERSION: 12, 'OBJECT-TYPE': 18, COMMAND: 8, OPTION: 3, ...selector });
  const fields = { ...addressFields('SAG/ETBCIS/PARTICIPANT-SHUTDOWN'), 'CONV-ID': 'NONE', WAIT: '5S' };
  const { data } = await new AciConnection({ brokerId, userId: 'U' }).call('SEND', fields, request);
  expect(decode('HD_CIS', 12, data)['ERROR-CODE']).toBe(0);
  expect(await items('PARTICIPANT')).toMatchObject([{ 'USER-ID': 'ADMIN' }]);
});

test('conversational clients keep one conversation for several requests', async () => {
  const { brokerId, items } = await setUp();
  const workers = await holdWorkers({ brokerId, address, workers: 1 });
  const load = startLoad({ brokerId, address, clients: 1, workMs: 1, callsPerConversation: 3, pauseMs: 60_000 });
  await expect.poll(() => load.completed).toBe(3);
  await expect.poll(() => items('SERVICE', addressFields(address))).toMatchObject([{ 'REQ-SUM': 1, 'CONV-ACT': 0 }]);
  await load.stop().then(workers.stop);
});

test.each([4, 8])('acts as a broker of CIS version %i', async (cisVersion) => {
  const { cis, run } = await setUp({ cisVersion });
  expect(await cis.connect()).toMatchObject({ cisVersion });
  expect(await run('PSF PURGE', { UOWID: '1' })).toBe(25);
});

test('acts as a secured, slow broker', async () => {
  const { broker, run, items } = await setUp({ ...secured, readOnlyUsers: ['GUEST'] }, 'GUEST');
  expect(await run('BROKER SHUTDOWN')).toBe(20);
  broker.delayMs = 100;
  const asked = performance.now();
  await items('BROKER');
  expect(performance.now() - asked).toBeGreaterThan(95);
});

test('has an unknown record size for one object type only', async () => {
  const { items } = await setUp({ recordPadding: { WORKER: 8 } });
  await expect(items('WORKER')).rejects.toMatchObject({ kind: 'layout' });
  expect(await items('BROKER')).toHaveLength(1);
});

test('wraps counters that start near 2^32', async () => {
  const { brokerId, items, first } = await setUp({ counterStart: 2 ** 32 - 2 });
  const requests = async () => {
    await holdConversations({ brokerId, address, count: 1 });
    return (await items('SERVICE', addressFields(address)))[0]['REQ-SUM'];
  };
  expect([await requests(), await requests()]).toEqual([2 ** 32 - 1, 0]);
  const calls = async () => (await first('WORKER'))['CALL-SUM'];
  expect(await calls()).toBeLessThan(await calls());
});
