import { commandCodes, commandDefinitions } from '@exx/cis';
import { holdConversations, startBroker } from '@exx/sandbox';
import { expect, onTestFinished, test } from 'vitest';
import { startCommands } from '../../testing/test-commands.ts';

const address = 'RPC/SHOP/CALLNAT';
const service = { 'SERVER-CLASS': 'RPC', SERVER: 'SHOP', SERVICE: 'CALLNAT' };
const problem = (status, code?) => ({ problem: { status, ...(code && { code }) } });

test('every combination whose number is known is offered somewhere', async () => {
  const { api, params } = await startCommands();
  const { items } = await api('GET /brokers/:broker/commands', { params });
  const keys = (list) => list.map(({ object, command }) => `${object} ${command}`).sort();
  const offered = items.filter(({ lists, records, obstacle }) => lists.length + records.length && !obstacle);
  expect(keys(offered)).toEqual(keys(commandDefinitions.filter(({ command }) => commandCodes[command] !== null)));
});

test('each switch changes what a secured broker reports', async () => {
  const { run, read, brokerLog } = await startCommands({ users: { OPER: 'secret' } });
  const filter = { select: { UID: 'ANNA', ...service } };
  const levels = [1, 2, 3, 4, 5, 6, 7, 8];
  const traces = Object.entries({ BROKER: 'BROKER', PSF: 'PSFCTREE', SECURITY: 'SECURITY' }).flatMap(
    ([object, type]) => [
      ...levels.map((level) => [`${object} TRACE-ON`, { option: `TR_LEVEL${level}` }, type, 'TRACE-LEVEL', level]),
      [`${object} TRACE-OFF`, {}, type, 'TRACE-LEVEL', 0],
    ],
  );
  for (const [key, rest, type, field, value] of [
    ...traces,
    ['BROKER TRAP-ERROR', { select: { 'ERROR-NUMBER': '00070007' } }, 'BROKER', 'NTRAP-ERROR', 70007],
    ['BROKER TRAP-ERROR', { select: { 'ERROR-NUMBER': 0 } }, 'BROKER', 'NTRAP-ERROR', 0],
    ['BROKER ENABLE-ACCOUNTING', {}, 'BROKER', 'ACCOUNTING-ENABLED', 1],
    ['BROKER DISABLE-ACCOUNTING', {}, 'BROKER', 'ACCOUNTING-ENABLED', 0],
    ['BROKER ENABLE-CMDLOG', {}, 'BROKER', 'CMDLOG-ENABLED', 1],
    ['BROKER SWITCH-CMDLOG', {}, 'BROKER', 'CMDLOG-SWITCHES-BY-CIS', 1],
    ['BROKER DISABLE-CMDLOG', {}, 'BROKER', 'CMDLOG-ENABLED', 0],
    ['BROKER SET-CMDLOG-FILTER', filter, 'CMDLOG_FILTER', 'UID', 'ANNA'],
    ['BROKER DISABLE-CMDLOG-FILTER', filter, 'CMDLOG_FILTER', 'ENABLED', 0],
    ['BROKER ENABLE-CMDLOG-FILTER', filter, 'CMDLOG_FILTER', 'ENABLED', 1],
    ['BROKER CLEAR-CMDLOG-FILTER', filter, 'CMDLOG_FILTER', 'UID', undefined],
    ['BROKER DISABLE-DYN-WORKER', {}, 'BROKER', 'CDYNAMIC-WORKER-MANAGEMENT', 0],
    ['BROKER ENABLE-DYN-WORKER', {}, 'BROKER', 'CDYNAMIC-WORKER-MANAGEMENT', 1],
    ['PSF FORBID-NEWUOWMSGS', {}, 'BROKER', 'NEW-UOW-MESSAGES', 0],
    ['PSF ALLOW-NEWUOWMSGS', {}, 'BROKER', 'NEW-UOW-MESSAGES', 1],
    ['PSF DISCONNECT-PSTORE', {}, 'BROKER', 'PSTORE-CONNECTED', 0],
    ['PSF CONNECT-PSTORE', {}, 'BROKER', 'PSTORE-CONNECTED', 1],
  ]) {
    await run(key, rest);
    expect((await read(type))[0]?.[field], key).toBe(value);
  }
  for (const [key, rest, line] of [
    ['BROKER PRODUCE-STATISTICS', {}, /Statistics:/],
    ['BROKER TRACE-FLUSH', {}, /TRACE-FLUSH performed/],
    ['SECURITY RESET-USER', { select: { UID: 'OPER' } }, /OPER has left the security cache/],
    [
      'TRANSPORT TRACE-ON',
      { option: 'TR_LEVEL2', select: { TRANSPORTID: 'TCP' } },
      /TRANSPORT TRACE-ON performed.*LEVEL2/,
    ],
    ['TRANSPORT TRACE-OFF', { select: { TRANSPORTID: 'COM' } }, /TRANSPORT TRACE-OFF performed/],
  ]) {
    await run(key, rest);
    expect(brokerLog.join('\n')).toMatch(line);
  }
  const select = { TRANSPORTID: 'T01' };
  for (const [command, state] of Object.entries({
    SUSPEND: 'suspended',
    RESUME: 'active',
    STOP: 'stopped',
    START: 'active',
  })) {
    await run(`TRANSPORT ${command}`, { select });
    await expect
      .poll(
        async () =>
          (await run('TRANSPORT STATUS', { select })) && brokerLog.findLast((line) => line.includes('T01 on port')),
      )
      .toContain(state);
  }
});

test.each(
  ['SERVICE', 'SERVER', 'PARTICIPANT'].flatMap((object) => [
    [object, 'IMMED', 'ends', 0],
    [object, 'QUIESCE', 'lets', 14],
  ]),
)('%s SHUTDOWN %s does what its preview says', async (object, option, verb, left) => {
  const { run, preview, read, keep, brokerId, brokerLog } = await startCommands();
  await keep(holdConversations({ brokerId, address, count: 14, clients: 3 }));
  await keep(holdConversations({ brokerId, address: 'RPC/OTHER/CALLNAT', count: 1, userId: 'OTHER' }));
  const { SEQNO } = (await read('SERVER')).find((server) => server['USER-ID'] === 'CLIENT');
  const request = { option, select: object === 'SERVICE' ? service : { SEQNO } };
  const { effect, seen } = await preview(`${object} SHUTDOWN`, request);
  expect(effect).toContain(`${verb} 14 conversations of 3 clients`);
  await run(`${object} SHUTDOWN`, { ...request, seen });
  expect(brokerLog.join()).toContain(`${object} SHUTDOWN performed with option ${option}`);
  const busy = (await read('SERVER')).map((server) => server['CONV-ACT']).filter(Boolean);
  expect(busy).toEqual(left ? [left, 1] : [1]);
});

test('one conversation ends, and the broker only when its name is typed', async () => {
  const { run, preview, read, keep, brokerId, broker } = await startCommands();
  const [CONVID, other] = await keep(holdConversations({ brokerId, address, count: 2 }));
  await run('CONVERSATION SHUTDOWN', { select: { CONVID } });
  const left = (await read('CONVERSATION')).filter((item) => item['SERVER-NAME'] === 'SHOP');
  expect(left.map((item) => item['CONV-ID'])).toEqual([other]);
  expect(await preview('BROKER SHUTDOWN')).toMatchObject({
    confirm: 'ETB001',
    effect: expect.stringContaining('1 server and ends 1 conversation of 1 client'),
  });
  await expect(run('BROKER SHUTDOWN', { confirm: 'etb001' })).rejects.toMatchObject(problem(400));
  expect(broker.commands).toBe(1);
  await run('BROKER SHUTDOWN', { confirm: 'ETB001' });
  await broker.closed;
});

test('a selector that is empty, too long or too wide sends nothing', async () => {
  const { run, preview, keep, brokerId, broker } = await startCommands();
  await keep(holdConversations({ brokerId, address, count: 2, clients: 2 }));
  for (const [key, select, status] of [
    ['SERVICE SHUTDOWN', {}, 400],
    ['SERVICE SHUTDOWN', { ...service, SERVER: ' ' }, 400],
    ['SERVICE SHUTDOWN', { ...service, SERVER: 'SHOP'.padEnd(33, 'X') }, 400],
    ['SERVICE SHUTDOWN', { ...service, SERVER: '*' }, 400],
    ['PARTICIPANT SHUTDOWN', { UID: 'CLIENT', TOKEN: '' }, 400],
    ['PARTICIPANT SHUTDOWN', { UID: 'CLIENT' }, 409],
  ]) {
    for (const call of [run, preview])
      await expect(call(key, { option: 'IMMED', select })).rejects.toMatchObject(problem(status));
  }
  expect(broker.commands).toBe(0);
});

test('a SEQNO from before a restart does not hit its new owner', async () => {
  const { run, preview, read, hold, broker } = await startCommands();
  const first = await hold({ address, workers: 5, userId: 'FIRST' });
  const request = { option: 'IMMED', select: { SEQNO: (await read('SERVER'))[2].SEQNO } };
  const { seen } = await preview('SERVER SHUTDOWN', request);
  await first.stop();
  await broker.close();
  const again = await startBroker({ port: broker.port });
  onTestFinished(() => again.close());
  await read('BROKER');
  await hold({ address, workers: 8, userId: 'SECOND' });
  await expect(run('SERVER SHUTDOWN', { ...request, seen })).rejects.toMatchObject(problem(409, 'target-changed'));
  await expect(run('SERVER SHUTDOWN', request)).rejects.toMatchObject(problem(400));
  expect(again.commands).toBe(0);
});

test.each([
  [4, 'ENABLE-CMDLOG', 'BROKER ENABLE-CMDLOG', {}, 5],
  [8, 'SET-UOW-STATUS', 'PSF SET-UOW-STATUS', { option: 'ACCEPTED', select: { UOWID: '1' } }, 10],
])('a broker of CIS version %i lacks %s, and takes the rest', async (cisVersion, name, key, rest, needed) => {
  const { api, params, run, read, hold } = await startCommands({ cisVersion });
  const { items } = await api('GET /brokers/:broker/commands', { params });
  expect(items.find(({ command }) => command === name).obstacle).toContain(`needs CIS version ${needed}`);
  await expect(run(key, rest)).rejects.toMatchObject(problem(422));
  await hold({ address, workers: 1 });
  await run('SERVER SHUTDOWN', { option: 'IMMED', select: { 'P-USER-ID': (await read('SERVER'))[0]['P-USER-ID'] } });
  expect(await read('SERVER')).toEqual([]);
});

test("the broker's refusal is passed on, and leaves no trace to revert", async () => {
  const { api, params, run } = await startCommands({ users: { VIEW: 'secret' }, readOnlyUsers: ['VIEW'] });
  await expect(run('BROKER TRACE-ON', { option: 'TR_LEVEL1' })).rejects.toThrow('error 20');
  expect((await api('GET /brokers/:broker/traces', { params })).items).toEqual([]);
});

test('a slow broker is waited for, and a lost answer is an unknown outcome', async () => {
  const { run, broker } = await startCommands({ delayMs: 10 });
  await run('BROKER ENABLE-ACCOUNTING');
  // Holds back the reply to the next command alone.
  let commandCount = broker.commands;
  Object.defineProperty(broker, 'commands', {
    get: () => commandCount,
    set(value) {
      commandCount = value;
      broker.delayMs = 60_000;
    },
  });
  const outcome = run('BROKER DISABLE-ACCOUNTING').catch((error) => error);
  await expect.poll(() => broker.commands, { timeout: 20_000 }).toBe(2);
  await broker.close();
  expect(await outcome).toMatchObject(problem(504, 'outcome-unknown'));
});

test('a read-only broker gets no command, from an instance stop either', async () => {
  const { api, params, run, act, hold, addInstance, brokerLog, connection } = await startCommands();
  await hold({ address, workers: 1 });
  const observed = await api('POST /brokers/:broker/observations', { params, body: { address } });
  const { ref } = await addInstance('Payroll');
  await act(ref, 'start');
  await api('PUT /brokers/:broker/read-only', { params, body: { readOnly: true } });
  expect(await api('PUT /brokers/:broker', { params, body: connection })).toMatchObject({ readOnly: true });
  await expect(run('BROKER TRACE-OFF')).rejects.toMatchObject(problem(409, 'read-only'));
  await expect(act(observed, 'stop')).rejects.toMatchObject(problem(409, 'read-only'));
  const job = await act(ref, 'stop');
  expect([job.error, JSON.stringify(job)]).toEqual([null, expect.stringMatching(/read-only.*SIGTERM/)]);
  // The server itself sends PARTICIPANT commands, to end its workers.
  expect(brokerLog.filter((line) => /Command (?!PARTICIPANT)/.test(line))).toEqual([]);
  await api('PUT /brokers/:broker/read-only', { params, body: { readOnly: false } });
  await run('BROKER TRACE-OFF');
});

test('an operator cannot run what needs an administrator', async () => {
  const { api, params, run, services } = await startCommands();
  await services.store.updateTable('grants').set({ role: 'operator' }).execute();
  await run('BROKER TRACE-OFF');
  await expect(run('BROKER SHUTDOWN', { confirm: 'ETB001' })).rejects.toMatchObject(problem(403));
  const body = { action: 'purge', ids: ['1'], confirm: 'ETB001' };
  await expect(api('POST /brokers/:broker/unit-actions', { params, body })).rejects.toMatchObject(problem(403));
});

test("a command that the console's own table rules out does not blame the broker", async () => {
  const { api, params } = await startCommands({ recordPadding: 4, recordPaddingSince: 11 });
  const select = { 'HOST-NAME': 'zos1', 'PROCESS-ID': '4711' };
  const body = { object: 'PARTICIPANT', command: 'SHUTDOWN', option: 'IMMED', select };
  await expect(api('POST /brokers/:broker/command-previews', { params, body })).rejects.toThrow(
    /console uses version 10\. The broker offers version 12/,
  );
});
