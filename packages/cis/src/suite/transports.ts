import { startBroker } from '@exx/sandbox';
import { expect, onTestFinished, test } from 'vitest';
import { scriptedBroker } from '../fixtures/scripted-broker.ts';
import { AciSession, CisClient, objectTypes } from '../index.ts';

const payroll = { 'SERVER-CLASS': 'RPC', 'SERVER-NAME': 'PAYROLL', SERVICE: 'CALLNAT' };

function closedAfterTest(resource) {
  onTestFinished(() => resource.close());
  return resource;
}
const start = async (options) => closedAfterTest(await startBroker(options));

async function register({ brokerId }, fields, transport = { kind: 'sandbox' }) {
  const session = closedAfterTest(new AciSession({ brokerId, transport, user: 'SERVER' }));
  await session.logon();
  await session.call('REGISTER', { fields });
  return session;
}

/** What every transport must do. `transport` may be filled in by a hook. */
export function transportTests(transport) {
  const connect = ({ brokerId }, options) =>
    closedAfterTest(new CisClient({ brokerId, transport, user: 'OPS', ...options }));

  test('reads every object type, many requests at once, on one logon', async () => {
    const broker = await start();
    const client = connect(broker);
    const types = Object.keys(objectTypes).filter((type) => type !== 'TRANSPORT');
    const results = Object.fromEntries(await Promise.all(types.map(async (type) => [type, await client.info(type)])));
    expect(results.BROKER).toMatchObject({ recordSize: 2380, version: 12, items: [{ 'BROKER-ID': 'ETB001' }] });
    expect(results.TCP.items[0]).toMatchObject({ 'PORT-NUMBER': broker.port });
    expect(results.PSF.items).toEqual([]);
    expect(await client.connect()).toMatchObject({
      aciVersion: 12,
      cisVersion: 12,
      brokerVersion: '10.7.0.0',
      kernelSecurity: 'N',
    });
    expect(broker.logons).toBe(1);
  });

  test('pages through a long list, selects, and leaves no conversation open', async () => {
    const broker = await start();
    const names = Array.from({ length: 150 }, (_, index) => `SRV${index}`);
    const server = await register(broker, payroll);
    for (const name of names) await server.call('REGISTER', { fields: { ...payroll, 'SERVER-NAME': name } });
    const client = connect(broker);
    const { items } = await client.info('SERVICE', { 'SERVER-CLASS': 'RPC' });
    expect(items.map((item) => item['SERVER-NAME'])).toEqual(['RPCCIS', 'PAYROLL', ...names]);
    expect((await client.info('SERVER', payroll)).items).toMatchObject([{ 'USER-ID': 'SERVER' }]);
    expect((await client.info('SERVER', { ...payroll, SERVICE: 'OTHER' })).items).toEqual([]);
    // The one that may be listed is the request for this list.
    expect((await client.info('CONVERSATION')).items.length).toBeLessThanOrEqual(1);
  });

  test('asks for smaller blocks where MAX-MESSAGE-LENGTH is low', async () => {
    const attributes = (length) =>
      `DEFAULTS=BROKER\nMAX-MESSAGE-LENGTH=${length}\nDEFAULTS=SERVICE\nCLASS=RPC, SERVER=*, SERVICE=*\n`;
    const broker = await start({ attributes: attributes(4096) });
    const server = await register(broker, payroll);
    for (let n = 1; n < 20; n++) await server.call('REGISTER', { fields: { ...payroll, SERVICE: `S${n}` } });
    const client = connect(broker);
    expect((await client.info('SERVICE', { 'SERVER-NAME': 'PAYROLL' })).items).toHaveLength(20);
    await client.command({ object: 'BROKER', command: 'TRACE-OFF' });
    expect(broker.commands).toBe(1);
    const tiny = connect(await start({ attributes: attributes(2000) }));
    await expect(tiny.connect()).rejects.toThrow('MAX-MESSAGE-LENGTH');
  });

  test.each([
    [4, 4, 240],
    [5, 4, 240],
    [7, 7, 2268],
    [8, 8, 2268],
  ])('reads a broker of CIS version %i at %i', async (cisVersion, version, recordSize) => {
    const client = connect(await start({ cisVersion }));
    expect(await client.info('BROKER')).toMatchObject({ version, recordSize });
    await expect(client.info('UOW_STATISTICS')).rejects.toMatchObject({ kind: 'unsupported' });
  });

  test('reports records of an unknown size', async () => {
    const client = connect(await start({ recordPadding: 8 }));
    await expect(client.info('SERVICE')).rejects.toMatchObject({
      kind: 'layout',
      message: expect.stringContaining('of 476 bytes, measured 484'),
    });
    await expect(client.info('BROKER')).rejects.toMatchObject({ kind: 'layout' });
  });

  test('logs on with a short or long password, and tries a wrong one once', async () => {
    const users = { OPS: 'sécret', LONG: 'a long pass phrase, '.repeat(100) };
    const broker = await start({ users });
    for (const [user, password] of Object.entries(users)) {
      expect((await connect(broker, { user, password }).info('SECURITY')).items).toHaveLength(1);
    }
    const wrong = connect(broker, { user: 'LONG', password: users.LONG.slice(0, 32) });
    await expect(wrong.connect()).rejects.toMatchObject({ kind: 'authentication', code: '00080003' });
    await expect(wrong.info('BROKER')).rejects.toMatchObject({ kind: 'authentication' });
    expect(broker.failedLogons).toBe(1);
  });

  test('passes SSL parameters on before any other contact', async () => {
    const broker = closedAfterTest(await scriptedBroker());
    await connect(broker, { sslParameters: 'TRUST_STORE=/ca.pem&VERIFY_SERVER=Y' }).connect();
    const first = broker.calls.find(({ control }) => control[2] !== 8);
    expect([first.control[2], String(first.send)]).toEqual([16, 'TRUST_STORE=/ca.pem&VERIFY_SERVER=Y']);
  });

  test('shuts down the one server that a command names', async () => {
    const broker = await start();
    await register(broker, payroll);
    await register(broker, payroll);
    const client = connect(broker);
    const [first, second] = (await client.info('SERVER', payroll)).items;
    const command = { object: 'SERVER', command: 'SHUTDOWN', option: 'IMMED', select: { SEQNO: first.SEQNO } };
    await client.command(command);
    expect((await client.info('SERVER', payroll)).items).toMatchObject([{ SEQNO: second.SEQNO }]);
    await expect(client.command(command)).rejects.toMatchObject({ kind: 'refused', code: '24' });
  });

  test('carries a request to a server and its reply back', async () => {
    const broker = await start();
    const server = await register(broker, payroll, transport);
    const client = closedAfterTest(new AciSession({ brokerId: broker.brokerId, transport, user: 'CLIENT' }));
    await client.logon();
    const send = Buffer.from(Array.from({ length: 20_000 }, (_, index) => index));
    const reply = client.call('SEND', {
      fields: { ...payroll, 'CONV-ID': 'NONE', WAIT: '30S' },
      send,
      receiveLength: 100,
    });
    const { control, data } = await server.call('RECEIVE', {
      fields: { ...payroll, 'CONV-ID': 'NEW', WAIT: '30S' },
      receiveLength: 30_000,
    });
    await server.call('SEND', { fields: { 'CONV-ID': control['CONV-ID'] }, send: Buffer.from('done') });
    expect([data.equals(send), String((await reply).data)]).toEqual([true, 'done']);
  });

  test('times out on a slow broker, then recovers', async () => {
    const broker = await start();
    const client = connect(broker, { timeoutMs: 2500 });
    await client.connect();
    broker.delayMs = 600_000;
    await expect(client.info('BROKER')).rejects.toMatchObject({ kind: 'timeout' });
    broker.delayMs = 0;
    expect((await client.info('BROKER')).items).toHaveLength(1);
    expect(broker.logons).toBe(2);
  });

  test('reports a broker that is down, and negotiates anew with each that follows', async () => {
    const first = await start();
    const client = connect(first);
    await client.connect();
    await first.close();
    await expect(client.info('BROKER')).rejects.toMatchObject({ kind: 'unreachable', code: '02150148' });
    const second = await start({ port: first.port, cisVersion: 8 });
    expect(await client.info('BROKER')).toMatchObject({ version: 8 });
    await second.close();
    const third = await start({ port: first.port });
    await client.command({ object: 'BROKER', command: 'TRACE-OFF' });
    expect(third.commands).toBe(1);
  });

  test('refuses a broker ID that is no loopback port', async () => {
    const broker = await start();
    await expect(connect({ brokerId: `${broker.brokerId}:SSL` }).connect()).rejects.toThrow('127.0.0.1:PORT');
    expect(broker.calls).toBe(0);
    expect(await connect({ brokerId: `${broker.brokerId}:TCP` }).connect()).toMatchObject({ cisVersion: 12 });
  });
}
