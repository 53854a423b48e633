import { CisClient } from '@exx/cis';
import { expect, onTestFinished, test } from 'vitest';
import { AciConnection, addressFields } from '../shared/aci-connection.ts';
import { startBroker } from './start-broker.ts';

async function killServer(nonActivity) {
  const attributes = `DEFAULTS=SERVICE\nSERVER-NONACT=${nonActivity}\nCLASS=RPC, SERVER=*, SERVICE=*\n`;
  const { brokerId, close } = await startBroker({ attributes, keepsDeadServers: true });
  const cis = new CisClient({ brokerId, transport: { kind: 'sandbox' }, user: 'OPS' });
  onTestFinished(() => cis.close().then(close));
  const servers = async () => (await cis.info('SERVER')).items;
  const connection = new AciConnection({ brokerId, userId: 'DEAD' });
  await connection.callOrThrow('REGISTER', addressFields('RPC/PAY/CALLNAT'));
  void connection.call('RECEIVE', { ...addressFields('RPC/PAY/CALLNAT'), 'CONV-ID': 'NEW', WAIT: 'YES' });
  await expect.poll(servers).toMatchObject([{ STATUS: 5 }]);
  connection.close();
  return { cis, servers };
}

test('a dead server stays registered until it is shut down', async () => {
  const { cis, servers } = await killServer('1H');
  await expect.poll(servers).toMatchObject([{ 'USER-ID': 'DEAD', STATUS: 0 }]);
  const [{ SEQNO }] = await servers();
  await cis.command({ object: 'SERVER', command: 'SHUTDOWN', option: 'IMMED', select: { SEQNO } });
  expect(await servers()).toEqual([]);
});

test('a dead server goes after SERVER-NONACT', async () => {
  const { servers } = await killServer('1S');
  await expect.poll(servers, { timeout: 20_000 }).toEqual([]);
});
