import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { kinds } from '@exx/config';
import { addBroker, freePort, startBroker } from '@exx/sandbox';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { isAlive, POOL, sandboxPidsWith, shellWords, startSite } from '../../testing/test-site.ts';
import { dropsArguments, filesNamedBy, takesBrokerId } from './script-text.ts';

const local = { installation: 'local' };
const CSERVER = 'EntireX/bin/cserver.bsh';

test('etbstart is proposed as a command with the broker ID, and refused as a script before anything stops', async () => {
  const site = await startSite();
  const port = await freePort();
  const { startScript: ownScript, ...files } = await addBroker(site.root, { name: 'ETB007', port });
  await site.services.installations.host('local').remove(ownScript);
  site.byHand([join(site.root, 'EntireX/bin/etbstart'), 'ETB007']);
  await site.api('POST /brokers', { body: { ...site.connection, name: 'Seven', brokerId: `127.0.0.1:${port}` } });
  await expect.poll(() => site.services.brokers.get('Seven').refresh()).not.toBeNull();
  const [found] = await site.discovered();
  expect(found).toMatchObject({
    ...files,
    startScript: null,
    proposal: { launcher: { start: ['EntireX/bin/etbstart', 'ETB007'] } },
  });

  const ref = await site.adopt({ ...files, startScript: 'EntireX/bin/etbstart' });
  await expect(site.act(ref, 'restart')).rejects.toThrow(/takes a broker ID.*preset etbstart/);
  expect(isAlive(found.pids[0])).toBe(true);
  await site.setUp(ref, { launcher: found.proposal.launcher });
  expect((await site.act(ref, 'restart')).error).toBeNull();
  expect([(await site.instance(ref)).status, isAlive(found.pids[0])]).toEqual(['ONLINE', false]);

  writeFileSync(join(site.root, dirname(files.configFile), 'more.txt'), 'ETBM0001 more\n');
  await site.setUp(ref, { logFiles: [`${dirname(files.configFile)}/more.txt`] });
  await expect(site.setUp(ref, { logFiles: ['/etc/passwd'] })).rejects.toThrow('outside');
  expect((await site.api('GET /instances/:installation/:id/logs', { params: ref })).items).toMatchObject([
    { id: 'server', name: 'ETB.LOG', size: expect.any(Number) },
    { id: 'start' },
    { type: 'other', name: 'more.txt' },
    { type: 'rotated', name: expect.stringMatching(/^ETB\.LOG\.\d+$/) },
  ]);
});

test('defaultbroker starts and stops ETB001, and a failed start shows the lines of its new log', async () => {
  const site = await startSite({ server: { timeouts: { registerMs: 4000 } } });
  const port = await freePort();
  const files = await addBroker(site.root, { port });
  await site.api('POST /brokers', { body: { ...site.connection, name: 'Own', brokerId: `127.0.0.1:${port}` } });
  const [start, stop] = ['start', 'stop'].map((word) => ['EntireX/bin/defaultbroker', word]);
  const ref = await site.adopt({ ...files, launcher: { type: 'commands', start, stop } });
  for (const action of ['start', 'stop']) expect((await site.act(ref, action)).error).toBeNull();

  const log = join(site.root, dirname(files.configFile), 'ETB.LOG');
  const lines = Array.from({ length: 12 }, (_, line) => `ETBE0999 The attribute file is faulty, part ${line}`);
  site.script(
    files.startScript,
    `mv '${log}' '${log}.1'\nprintf '%s\\n' ${shellWords(lines)} > '${log}'\nexit 8 # "$1"`,
  );
  await site.setUp(ref, { launcher: { type: 'script' } });
  await site.act(ref, 'start');
  expect((await site.instance(ref)).failure.lastLines).toEqual(lines);
});

test('a new broker gets an etbfile', async () => {
  const { api, root } = await startSite();
  const { name: field } = kinds.Broker.wizard.flatMap(({ fields }) => fields).find(({ name }) => name.endsWith('Port'));
  const other = await startBroker();
  onTestFinished(other.close);
  await api('POST /instances', {
    body: { ...local, kind: 'Broker', name: 'ETB002', fields: { [field]: String(other.port) } },
  });
  expect(existsSync(join(root, 'EntireX/config/etb/ETB002/etbfile'))).toBe(true);
});

async function liveCServer() {
  const site = await startSite({ installation: { withSiteCopies: false } });
  const made = await site.layOut('New', { kind: 'RpcServerC' });
  const liveFile = join(site.root, 'EntireX/config/cserver.cfg');
  copyFileSync(made.path, liveFile);
  site.byHand([join(site.root, CSERVER)]);
  await site.awaitServers(2);
  return { ...site, made, liveFile };
}

test("a script that is tied to the live server's file is that server's alone: in discovery, at create and at start", async () => {
  const site = await liveCServer();
  await site.services.installations.host('local').remove(site.made.files.startScript);
  expect(await site.discovered()).toMatchObject([
    { configFile: 'EntireX/config/cserver.cfg', startScript: CSERVER, scripts: [{ warnings: [] }] },
    { configFile: site.made.files.configFile, startScript: null },
  ]);
  const [BrokerHost, BrokerPort] = site.broker.brokerId.split(':');
  const fields = { ServerAddress: POOL, ServerAdminport: '5757', BrokerHost, BrokerPort };
  await expect(
    site.api('POST /instances', { body: { ...local, kind: 'RpcServerC', name: 'Rates', fields } }),
  ).rejects.toThrow(/drops its arguments.*Copy it to EntireX\/bin\/cserver\.exxc\.bsh/);
  const ref = await site.adopt({ ...site.made.files, startScript: CSERVER });
  expect((await site.act(ref, 'start')).error).toMatch(/config\/cserver\.cfg and drops its arguments.*Copy it/);
  expect(sandboxPidsWith(site.liveFile)).toHaveLength(1);
  const live = await site.adopt({
    name: 'Live',
    kind: 'RpcServerC',
    configFile: 'EntireX/config/cserver.cfg',
    startScript: CSERVER,
  });
  expect((await site.act(live, 'restart')).error).toBeNull();
});

test('a script whose text hides that it starts a copy of another server has that copy ended', async () => {
  const site = await liveCServer();
  const [first] = sandboxPidsWith(site.liveFile);
  const startScript = site.script('hidden.sh', `exec '${join(site.root, CSERVER)}' "$@"`);
  const ref = await site.adopt({ ...site.made.files, startScript });
  expect((await site.act(ref, 'start')).error).toContain(`started a second copy of process ${first}`);
  expect([sandboxPidsWith(site.liveFile), (await site.instance(ref)).status]).toEqual([[first], 'FAILED']);
});

const places = { script: '/opt/my sag/bin/run.bsh', workFolder: '/opt/my sag/config/a' };
const IMS = kinds.RpcServerImsConnect.program.mainClass;

test.each([
  ['RpcServerC', 'rpcserver CFG=$EXXDIR/config/cserver.cfg', ['*/config/cserver.cfg']],
  [
    'RpcServerC',
    'F="$(dirname "$0")/../config/x.cfg"\n"$EXXDIR/bin/rpcserver" \\\n  cfg="$F" # CFG=y.cfg',
    ['/opt/my sag/config/x.cfg'],
  ],
  ['RpcServerC', 'cd `dirname $0`/..; exec ./rpcserver CFG=c.cfg > log 2>&1', ['/opt/my sag/c.cfg']],
  ['RpcServerC', 'cd $HOME\r\nrpcserver CFG=conf/c.cfg\r\n', ['*/conf/c.cfg']],
  ['RpcServerC', '# rpcserver CFG=old.cfg\nrpcserver CFG=c.cfg', ['/opt/my sag/config/a/c.cfg']],
  ['RpcServerC', 'CFG=/etc/exx\nexec ./other', []],
  ['Broker', 'cp -a x.atr y.atr\nexport ETB_ATTR=/srv/etbfile\netbnuc', ['/srv/etbfile']],
  [
    'RpcServerImsConnect',
    `cd /srv\njava -cp $CP ${IMS}`,
    ['/srv/entirex.imsconnect.properties', '/srv/entirex.server.properties'],
  ],
  ['RpcServerImsConnect', `java $OPTIONS ${IMS} $ARGUMENTS`, []],
])('a script of a %s that reads %j runs with %j', (kind, text, files) => {
  expect([dropsArguments(text), filesNamedBy(text, kinds[kind].program, places)]).toEqual([true, files]);
});

test.each([
  [null, 'yes'],
  ['export ETB_ATTR=$EXXDIR/config/etb/$1/etbfile', 'yes'],
  ['exec etbstart.bin "$@"', 'perhaps'],
  [`exec etbnuc -a "\${1#ETB_ATTR=}"`, 'no'],
  ['export "$1"; etbnuc', 'no'],
])('an etbstart that reads %j takes a broker ID: %s', (text, answer) => {
  expect(takesBrokerId('bin/etbstart', text)).toBe(answer);
});

test('any text can be read as a script, and names only absolute or open-ended paths', () => {
  const piece = fc.constantFrom(
    'A=$A$A',
    '$(',
    ')',
    '`',
    '${A',
    '}',
    'cd ',
    'rpcserver ',
    'CFG=',
    '../',
    'x.cfg',
    '\n',
    ';',
    '"',
    '$0',
    ' ',
  );
  fc.assert(
    fc.property(fc.array(fc.oneof(piece, fc.string({ maxLength: 4 })), { maxLength: 60 }), (pieces) => {
      for (const file of filesNamedBy(pieces.join(''), kinds.RpcServerC.program, places)) expect(file).toMatch(/^[/*]/);
    }),
    { seed: 12, numRuns: 500 },
  );
});
