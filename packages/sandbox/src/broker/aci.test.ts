import { CisClient, uowStatuses } from '@exx/cis';
import { expect, onTestFinished, test } from 'vitest';
import { AciConnection, addressFields, OK } from '../shared/aci-connection.ts';
import { decodeAttachNotice } from '../shared/attach-notice.ts';
import { startBroker } from './start-broker.ts';

const service = addressFields('RPC/A/X');
const fresh = { ...service, 'CONV-ID': 'NEW' };
const text = (value) => Buffer.from(value);
const code = async (reply) => (await reply).code;

async function setUp({ broker: own = 'MAX-UOWS=2', service: limits = 'DEFERRED=YES', users = undefined } = {}) {
  const attributes = `DEFAULTS=BROKER\n${own}\nDEFAULTS=SERVICE\nCLASS=RPC, SERVER=A, SERVICE=X, ${limits}\n`;
  const broker = await startBroker({ attributes, users });
  onTestFinished(broker.close);
  const connect = (userId, password?) => new AciConnection({ brokerId: broker.brokerId, userId, password });
  return { broker, connect, server: connect('SERVER'), client: connect('CLIENT') };
}

test('checks passwords, counts failures, and wants a LOGON without AUTOLOGON', async () => {
  const { broker, connect } = await setUp({ broker: 'AUTOLOGON=NO', users: { ANN: 'right' } });
  expect(await code(connect('ANN', 'wrong').call('LOGON'))).toBe('00080003');
  expect(await code(connect('BOB', 'right').call('LOGON'))).toBe('00080002');
  const ann = connect('ANN', 'right');
  expect(await code(ann.call('REGISTER', service))).toBe('00200134');
  expect([await code(ann.call('LOGON')), await code(ann.call('REGISTER', service))]).toEqual([OK, OK]);
  expect(broker).toMatchObject({ calls: 5, logons: 1, failedLogons: 2 });
});

test('obeys the services and limits of its attribute file', async () => {
  const { connect, server, client } = await setUp({ service: 'SERVER-LIMIT=1, CONV-LIMIT=1' });
  expect(await code(client.call('SEND', fresh))).toBe('00070007');
  expect(await code(server.call('REGISTER', addressFields('RPC/B/X')))).toBe('00210043');
  expect(await code(server.call('REGISTER', service))).toBe(OK);
  expect(await code(connect('SECOND').call('REGISTER', service))).toBe('00210018');
  expect([await code(client.call('SEND', fresh)), await code(client.call('SEND', fresh))]).toEqual([OK, '00370041']);
  await expect(setUp({ service: 'CONV-NONACT=soon' })).rejects.toThrow('CONV-NONACT cannot be soon');
});

test('carries a conversation both ways until one side ends it', async () => {
  const { server, client } = await setUp();
  await server.call('REGISTER', service);
  const answer = client.call('SEND', { ...fresh, WAIT: '30S' }, text('one'));
  const first = await server.call('RECEIVE', { ...fresh, WAIT: '30S' });
  expect([`${first.data}`, first.control['CONV-STAT'], first.control['CLIENT-UID']]).toEqual(['one', 1, 'CLIENT']);
  const id = { 'CONV-ID': first.control['CONV-ID'] };
  await server.call('SEND', id, text('two'));
  expect(`${(await answer).data}`).toBe('two');
  await client.call('SEND', id, text('three'));
  const cut = await server.call('RECEIVE', { ...id, 'RECEIVE-LENGTH': 2 });
  expect([cut.code, `${cut.data}`, cut.control['RETURN-LENGTH']]).toEqual(['00200094', 'th', 5]);
  await server.call('EOC', id);
  expect(await code(client.call('RECEIVE', id))).toBe('00030005');
  expect(await code(client.call('RECEIVE', id))).toBe('00030003');
});

test('times out waits and idle conversations', async () => {
  const { server, client } = await setUp({ service: 'CONV-NONACT=2S' });
  await server.call('REGISTER', service);
  expect(await code(client.call('SEND', { ...service, 'CONV-ID': 'NONE', WAIT: '1S' }))).toBe('00740074');
  expect(await code(server.call('RECEIVE', fresh))).toBe('00740009');
  expect(await code(client.call('SEND', { ...fresh, WAIT: '30S' }))).toBe('00030073');
});

test('tells an attach server of requests that found no server', async () => {
  const { server, client } = await setUp();
  await server.call('REGISTER', service, undefined, 'ATTACH');
  await client.call('SEND', fresh);
  await client.call('SEND', fresh);
  const notice = await server.call('RECEIVE', { ...addressFields('*/*/*'), WAIT: '30S' });
  expect([notice.code, notice.data.length]).toEqual(['00100022', 116]);
  expect(decodeAttachNotice(notice.data)).toEqual({ missed: 2, servers: 0, pending: 2, active: 2 });
});

test('keeps a committed unit of work through a backout and a lost server, until it is processed', async () => {
  const { broker, connect, server, client } = await setUp({ service: 'DEFERRED=YES, UWSTATP=1' });
  const { control } = await client.call('SEND', fresh, text('a'), 'SYNC');
  const [id, unit] = [{ 'CONV-ID': control['CONV-ID'] }, { UOWID: control.UOWID }];
  const status = async () => (await client.call('SYNCPOINT', unit, undefined, 'QUERY')).control.UOWSTATUS;
  await server.call('REGISTER', service);
  expect(await code(server.call('RECEIVE', fresh))).toBe('00740009');
  await client.call('SEND', id, text('b'), 'COMMIT');
  await client.call('LOGOFF');

  expect((await server.call('RECEIVE', fresh)).control.UOWSTATUS).toBe(uowStatuses.FIRST);
  await server.call('SYNCPOINT', id, undefined, 'BACKOUT');
  expect(`${(await server.call('RECEIVE', fresh)).data}`).toBe('a');
  expect(await status()).toBe(uowStatuses.DELIVERED);
  server.close();
  await expect.poll(status).toBe(uowStatuses.ACCEPTED);

  const next = connect('NEXT');
  await next.call('REGISTER', service);
  expect((await next.call('RECEIVE', fresh)).control.ADCOUNT).toBe(3);
  expect((await next.call('RECEIVE', id)).control.UOWSTATUS).toBe(uowStatuses.LAST);
  await next.call('SYNCPOINT', { ...unit, USTATUS: 'booked' }, undefined, 'SETUSTATUS');
  await next.call('SYNCPOINT', id, undefined, 'COMMIT');
  const cis = new CisClient({ brokerId: broker.brokerId, transport: { kind: 'sandbox' }, user: 'ADMIN' });
  expect((await cis.info('PSF')).items).toMatchObject([{ UWSTATUS: uowStatuses.PROCESSED, USERSTATUS: 'booked' }]);
  expect((await cis.info('STATISTICS')).items).toMatchObject([{ 'CONV-ACT': 0, 'SHORT-ACT': 0 }]);
});

test('MAX-UOWS counts units of work until they are cancelled or time out', async () => {
  const { client } = await setUp();
  const commit = (fields = {}) => client.call('SEND', { ...fresh, ...fields }, text('a'), 'COMMIT');
  const { control } = await commit();
  await commit();
  expect(await code(commit())).toBe('00370365');
  const cancelled = await client.call('SYNCPOINT', { UOWID: control.UOWID }, undefined, 'CANCEL');
  expect(cancelled.control.UOWSTATUS).toBe(uowStatuses.CANCELLED);
  expect(await code(commit({ UWTIME: '1S' }))).toBe(OK);
  await expect.poll(() => code(commit())).toBe(OK);
});
