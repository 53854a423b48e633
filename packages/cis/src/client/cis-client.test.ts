import { expect, onTestFinished, test, vi } from 'vitest';
import { bytes } from '../fixtures/bytes.ts';
import { infoBlock, scriptedBroker, text } from '../fixtures/scripted-broker.ts';
import { CisClient } from '../index.ts';

const [SEND, RECEIVE, EOC, VERSION, LOGON, LOGOFF, KERNELVERS, SETSSLPARMS] = [1, 2, 5, 8, 9, 10, 14, 16];
const asksFor = (objectType) => (call) =>
  call.control[2] === SEND && text(call.control, 132, 32) === 'INFO' && call.send[8] === objectType;
const isCommand = (call) => call.control[2] === SEND && text(call.control, 132, 32) === 'CMD';
const traceOff = { object: 'BROKER', command: 'TRACE-OFF' };

async function setUp(script, options) {
  const { brokerId, calls, close } = await scriptedBroker(script);
  const client = new CisClient({
    brokerId,
    transport: { kind: 'sandbox' },
    user: 'OPS',
    password: 'secret',
    ...options,
  });
  onTestFinished(() => client.close().then(close));
  return { client, calls, brokerId, count: (code) => calls.filter(({ control }) => control[2] === code).length };
}

test('puts the documented calls and bytes on the wire', async () => {
  const { client, calls, brokerId } = await setUp(undefined, { sslParameters: 'VERIFY_SERVER=N&TRUST_STORE=/ca.pem' });
  expect(await client.connect()).toMatchObject({
    aciVersion: 12,
    cisVersion: 12,
    brokerVersion: '10.7.0.3',
    kernelSecurity: 'Y',
  });
  await client.close();

  expect(calls.map(({ control }) => control[2])).toEqual([
    VERSION,
    SETSSLPARMS,
    KERNELVERS,
    LOGON,
    SEND,
    EOC,
    SEND,
    EOC,
    LOGOFF,
  ]);
  const [, ssl, , logon, info, eoc] = calls;
  const common = {
    32: [255],
    36: brokerId,
    164: 'OPS',
    228: text(logon.control, 228, 32),
    316: '00000000',
    609: 'Y',
    611: 'Y',
  };
  expect(common[228]).toMatch(/^EXXC\w{24}$/);
  expect(String(ssl.send)).toBe('VERIFY_SERVER=N&TRUST_STORE=/ca.pem');
  expect(logon.control).toEqual(bytes(1024, { 0: [1, 12, 9, 0], 196: 'secret', ...common }));
  expect(info.control).toEqual(
    bytes(1024, {
      0: [1, 12, 1, 0],
      20: [0x24, 2],
      24: [0x94, 0x75],
      68: 'SAG',
      100: 'ETBCIS',
      132: 'INFO',
      260: Array(32).fill(0xa5),
      292: 'NEW',
      308: '8S',
      ...common,
    }),
  );
  expect(info.send).toEqual(bytes(548, { 0: [0x30, 0x75], 4: [8], 8: [7] }));
  expect(text(eoc.control, 292, 16)).toBe('0000000000000042');
});

test('steps down when an old broker refuses the ACI version', async () => {
  const { client } = await setUp(({ control }) => {
    if (control[1] > 9) return { code: '00200208' };
    if (control[2] !== KERNELVERS) return;
    control[1] = 9;
    return {};
  });
  expect(await client.connect()).toMatchObject({ aciVersion: 9 });
});

test.each(['00080003', '00080007', '00089999'])('never repeats a logon that failed with %s', async (code) => {
  const { client, count } = await setUp(({ control }) => (control[2] === LOGON ? { code } : undefined));
  const results = await Promise.allSettled([
    client.connect(),
    client.info('BROKER'),
    client.command(traceOff),
    client.connect(),
  ]);
  expect(results.map(({ reason }) => [reason.kind, reason.code])).toEqual(Array(4).fill(['authentication', code]));
  expect(count(LOGON)).toBe(1);
});

test.each(['00080001', '00080008', '00080255'])(
  'a logon that fails with %s is repeated ever more slowly',
  async (code) => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => vi.useRealTimers());
    let answer = { code };
    const { client, count } = await setUp(({ control }) => (control[2] === LOGON ? answer : undefined));
    const logonMinutes = [];
    for (let minute = 0; minute < 100; minute++) {
      const before = count(LOGON);
      await expect(client.info('BROKER')).rejects.toMatchObject({ kind: 'securityUnavailable', code });
      await expect(client.command(traceOff)).rejects.toMatchObject({ code });
      for (let logon = before; logon < count(LOGON); logon++) logonMinutes.push(minute);
      vi.advanceTimersByTime(60_000);
    }
    expect(logonMinutes).toEqual([0, 1, 3, 7, 15, 31, 61, 91]);
    answer = undefined;
    vi.advanceTimersByTime(30 * 60_000);
    expect((await client.info('BROKER')).items).toHaveLength(1);
  },
);

test('passes on a security token that came with an error code', async () => {
  const { client, calls } = await setUp(({ control }) => {
    if (control[2] !== EOC) return;
    control.fill(0x77, 260, 292);
    return { code: '00030003' };
  });
  await client.info('WORKER');
  expect(calls.find(asksFor(8)).control.subarray(260, 292)).toEqual(Buffer.alloc(32, 0x77));
});

test('renews an expired logon before it reads or commands', async () => {
  let expired = false;
  const { client, calls, count } = await setUp(({ control }) => {
    if (control[2] === LOGON) expired = false;
    return expired && control[2] === SEND ? { code: '00200134' } : undefined;
  });
  await client.connect();
  expired = true;
  expect((await client.info('WORKER')).items).toEqual([]);
  expired = true;
  await client.command(traceOff);
  expect([count(LOGON), calls.filter(isCommand).length]).toEqual([3, 1]);
});

test('gives up when the new logon is forgotten too', async () => {
  const { client, count } = await setUp((call) => (asksFor(8)(call) ? { code: '00020002' } : undefined));
  await client.connect();
  await expect(client.info('WORKER')).rejects.toMatchObject({ kind: 'logon' });
  expect(count(LOGON)).toBe(2);
});

test.each([
  [{ hangUp: true }, 'unreachable'],
  [{ code: '00200134' }, 'logon'],
  [{ code: '00740074' }, 'timeout'],
  [{ returnValue: 12 }, 'stub'],
  [{ data: bytes(100, { 0: [20] }) }, 'refused'],
])('sends a command once, whatever the failure (%#)', async (answer, kind) => {
  const { client, calls } = await setUp((call) => (isCommand(call) ? answer : undefined));
  await client.connect();
  await expect(client.command(traceOff)).rejects.toMatchObject({ kind });
  expect(calls.filter(isCommand)).toHaveLength(1);
});

test('reports a list that ends early instead of returning part of it', async () => {
  const { client, count } = await setUp((call) => {
    if (call.control[2] === RECEIVE) return { code: '00030073' };
    return asksFor(8)(call) ? { data: infoBlock(3, bytes(12, {})) } : undefined;
  });
  await expect(client.info('WORKER')).rejects.toThrow('ended after 1 of 3 records');
  expect(count(EOC)).toBe(count(SEND));
});

test.each([
  ['\0', 1],
  [' ', 3],
])('learns once that names are padded with %j', async (padding, extraRequests) => {
  const { client, count } = await setUp((call) => {
    const known = ['PAYROLL', 'ETBCIS'].some(
      (name) => call.send.toString('latin1', 134, 166) === name.padEnd(32, padding),
    );
    return asksFor(6)(call) && known ? { data: infoBlock(1, bytes(492, {})) } : undefined;
  });
  await client.connect();
  const before = count(SEND);
  for (const [name, found] of [
    ['PAYROLL', 1],
    ['GONE', 0],
    ['GONE', 0],
    ['PAYROLL', 1],
    ['GONE', 0],
  ]) {
    expect((await client.info('SERVICE', { 'SERVER-NAME': name })).items).toHaveLength(found);
  }
  expect(count(SEND) - before).toBe(5 + extraRequests);
});

test('refuses bad input before it connects', async () => {
  const { client, calls } = await setUp();
  await expect(client.info('SERVER', { SERVICE: '' })).rejects.toThrow('SERVICE is empty');
  await expect(client.info('SERVER', { VERSION: 5 })).rejects.toThrow('not a selection field');
  await expect(client.info('TRANSPORT')).rejects.toMatchObject({ kind: 'invalid' });
  await expect(client.command({ object: 'SERVER', command: 'SHUTDOWN', option: 'IMMED' })).rejects.toMatchObject({
    kind: 'invalid',
  });
  expect(calls).toEqual([]);
});
