import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { accountingColumns, CisClient } from '@exx/cis';
import { expect, onTestFinished, test } from 'vitest';
import { holdWorkers, sendUnits, startBroker } from '../../index.ts';
import { AciConnection, addressFields } from '../../shared/aci-connection.ts';
import { SizeLimitedLog } from './log-files.ts';

const address = 'RPC/PAY/CALLNAT';

async function newFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'exxc-accounting-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  return folder;
}

async function setUp(accounting, separator, version) {
  const folder = await newFolder();
  const broker = await startBroker({
    attributes: `DEFAULTS=BROKER\nMAX-UOWS=9\n${accounting}\nDEFAULTS=SERVICE\nCLASS=RPC, SERVER=*, SERVICE=*\n`,
    files: { attributes: '', log: join(folder, 'B.log') },
  });
  const { brokerId } = broker;
  const workers = await holdWorkers({ brokerId, address, workers: 2, userId: 'SRV' });
  const connection = new AciConnection({ brokerId, userId: 'ANN' });
  const cis = new CisClient({ brokerId, transport: { kind: 'sandbox' }, user: 'ADMIN' });
  onTestFinished(async () => {
    connection.close();
    await broker.close();
    await workers.stop();
  });
  const send = (text, id = 'NONE', WAIT = '30S') =>
    connection.call('SEND', { ...addressFields(address), 'CONV-ID': id, WAIT }, Buffer.from(text));
  await expect.poll(async () => (await cis.info('SERVER')).items).toHaveLength(2);
  const file = join(folder, 'B.csv');
  const columns = accountingColumns(version);
  const rows = async () =>
    (await readFile(file, 'latin1'))
      .trimEnd()
      .split('\n')
      .map((text) => {
        const cells = text.split(separator);
        expect(cells).toHaveLength(columns.length);
        return Object.fromEntries(columns.map(({ key }, at) => [key, cells[at]]));
      });
  return { brokerId, connection, cis, send, file, rows };
}

test('records what each conversation carried, and how it ended', async () => {
  const { brokerId, connection, send, rows } = await setUp(
    'ACCOUNTING=(YES, SEPARATOR=;)\nACCOUNTING-VERSION=5',
    ';',
    5,
  );
  await send('PAY/SLIP 1');
  const id = (await send('PAY/FIRST 1 MORE', 'NEW')).control['CONV-ID'];
  await send('PAY/LAST 1', id);
  await connection.call('EOC', { 'CONV-ID': id });
  await send('PAY/SLOW 600000', 'NONE', '1S');
  await sendUnits({ brokerId, address: 'RPC/UNITS/X', count: 1, status: 'PROCESSED', userId: 'B;B' });

  await expect.poll(rows).toMatchObject([
    {
      clientUserId: 'ANN',
      serverUserId: 'SRV',
      serverName: 'PAY',
      clientRpcProgram: 'SLIP',
      clientRequests: '1',
      clientSentBytes: '10',
      clientReceivedBytes: '10',
      clientCompletionCode: '0',
      nonConversational: 'N',
    },
    { conversationId: id, clientRpcProgram: 'FIRST', clientRequests: '2', serverReceivedBytes: '26' },
    { clientCompletionCode: '740074', clientReceivedBytes: '0', serverRpcProgram: '' },
    { clientUserId: 'B_B', clientSentUows: '1', serverReceivedUows: '1', clientCompletionCode: '0' },
  ]);
  const [first, , slow] = await rows();
  expect(Number(first.cpuMicroseconds)).toBeGreaterThan(0);
  expect(Number(slow.endTime)).toBeGreaterThan(Number(slow.startTime));
});

test.each([
  ['ACCOUNTING=YES', ',', 1],
  ['ACCOUNTING=(YES,SEPARATOR=||)\nACCOUNTING-VERSION=3', '||', 3],
])('with %j it writes until a command switches it off, and names the file', async (text, separator, version) => {
  const { cis, send, file, rows } = await setUp(text, separator, version);
  await send('on');
  await cis.command({ object: 'BROKER', command: 'DISABLE-ACCOUNTING' });
  await send('off');
  expect(await rows()).toMatchObject([{ clientSentBytes: '2' }]);
  expect((await cis.info('BROKER')).items).toMatchObject([
    { 'ACCOUNTING-FILE-NAME': file, 'ACCOUNTING-FILE-SIZE': (await readFile(file)).length },
  ]);
});

test('a later run adds to the file, which starts over at its limit', async () => {
  const file = join(await newFolder(), 'B.csv');
  const write = (line) => new SizeLimitedLog(file, 10).resume().write(line);
  write('one');
  write('two');
  expect(await readFile(file, 'utf8')).toBe('one\ntwo\n');
  write('three');
  expect(await readFile(file, 'utf8')).toBe('three\n');
});
