import { execFileSync, spawn } from 'node:child_process';
import { appendFile, mkdtemp, readFile, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CisClient } from '@exx/cis';
import { checkConfig, detectKind, kinds, readConfig, readIdl } from '@exx/config';
import { expect, onTestFinished, test } from 'vitest';
import { addBroker, layOutDemo, startBroker } from '../index.ts';
import { mainframeServices, managedServices } from './estate.ts';

const ATTRIBUTE_FILE = 'EntireX/config/etb/ETB001/etbfile';

async function newFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'exxc-demo-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  return folder;
}

test('hosts the observed services only, and a start command brings a stopped one back', async () => {
  const root = await newFolder();
  const { brokerId, observed, startTraffic } = await layOutDemo(root);
  const broker = await startBroker({ attributes: await readFile(join(root, ATTRIBUTE_FILE)) });
  const stopTraffic = startTraffic();
  onTestFinished(() => broker.close().then(stopTraffic));
  const cis = new CisClient({ brokerId, transport: { kind: 'sandbox' }, user: 'ADMIN' });
  const users = async () => (await cis.info('SERVER')).items.map((item) => item['USER-ID']);
  const statuses = async () => (await cis.info('PSF')).items.map((item) => item.UWSTATUS).join('');
  await expect.poll(statuses).toBe('555556662222222222220000');
  await expect.poll(users).toHaveLength(11);
  expect(new Set(await users())).toEqual(new Set(['ARCHIVE', 'NATBATCH', 'CICSPROD']));
  for (const server of (await cis.info('SERVER')).items.filter((item) => item['USER-ID'] === 'CICSPROD')) {
    await cis.command({ object: 'SERVER', command: 'SHUTDOWN', option: 'IMMED', select: { SEQNO: server.SEQNO } });
  }
  await expect.poll(users).not.toContain('CICSPROD');
  execFileSync(join(root, observed[0].startScript));
  await expect.poll(users).toContain('CICSPROD');
});

test('lays out faultless files, and a second run keeps edits but leaves a port that is taken', async () => {
  const root = await newFolder();
  const first = await layOutDemo(root);
  const read = async (path, format) => readConfig(await readFile(join(root, path)), { format });
  expect(checkConfig(await read(ATTRIBUTE_FILE, 'attributes'))).toEqual([]);
  for (const { kind, configFile } of first.servers) {
    const document = await read(configFile, kinds[kind].format);
    expect([detectKind(configFile, document), checkConfig(document, kind)]).toEqual([kind, []]);
  }

  const ledger = first.observed[1];
  const member = await read(ledger.configFile, 'cfg');
  expect(member).toMatchObject({ encoding: expect.stringMatching(/^ibm/), values: { servername: 'LEDGER' } });
  expect(checkConfig(member, ledger.kind).filter(({ severity }) => severity === 'error')).toEqual([]);

  const files = first.servers.map(({ configFile }) => join(root, configFile));
  const texts = () => Promise.all(files.map((file) => readFile(file, 'utf8')));
  await appendFile(files[0], '# mine\n');
  const before = await texts();
  const old = first.brokerId;
  const squatter = createServer().listen(Number(old.split(':')[1]), '127.0.0.1');
  onTestFinished(() => void squatter.close());
  const second = await layOutDemo(root);
  expect(second.brokerId).not.toBe(old);
  expect(await texts()).toEqual(before.map((text) => text.replace(old, second.brokerId)));
});

test("the demo's broker writes a log, and ends with its parent", async () => {
  const root = await newFolder();
  const { startScript } = await addBroker(root, { port: 0, endWithParent: true });
  const parent = spawn('/bin/sh', ['-c', '"$0" & wait', join(root, startScript)]);
  onTestFinished(() => void parent.kill());
  const log = () => readFile(join(root, ATTRIBUTE_FILE, '../ETB.LOG'), 'utf8');
  await expect.poll(log).toContain('ETBM0100');
  parent.kill('SIGKILL');
  await expect.poll(log).toContain('ETBM0109');
});

test('has a faultless interface for every program that its clients call', async () => {
  const root = await newFolder();
  await layOutDemo(root);
  const reliable = [
    { address: 'RPC/INVOICES', load: { program: 'INVOICE' } },
    { address: 'RPC/LETTERS', load: { program: 'SENDMAIL' } },
  ];
  for (const { address, load } of [...managedServices, ...mainframeServices, ...reliable].filter(({ load }) => load)) {
    const name = address.split('/')[1];
    expect(readIdl(await readFile(join(root, `EntireX/idl/${name.toLowerCase()}.idl`)))).toMatchObject({
      problems: [],
      libraries: [{ name, programs: expect.arrayContaining([expect.objectContaining({ name: load.program })]) }],
    });
  }
});
