import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isAlive, sandboxPidsWith, shellWords, startSite, stepsOf } from '../../testing/test-site.ts';
import { isInstalled, supervisors } from '../../testing/test-supervisors.ts';
import { parseStatusResult } from './commands-launcher.ts';

/** A site's own scripts, which return at once and keep a pid file. */
function daemonCommands({ script, root }, { argv }) {
  const pidFile = `${root}/server.pid`;
  return {
    type: 'commands',
    start: [`./${script('up', `${shellWords(argv)} &\necho $! > ${pidFile}`)}`],
    stop: [`./${script('down', `kill $(cat ${pidFile}); rm ${pidFile}`)}`],
    status: ['cat', pidFile],
  };
}

async function supervised(program, site, own) {
  supervisors[program](site, own.argv);
  await site.awaitServers(2);
  const { proposal, pids } = (await site.discovered()).find(({ configFile }) => configFile === own.files.configFile);
  expect([pids, proposal.reason]).toEqual([sandboxPidsWith(own.path), expect.stringContaining('payroll')]);
  return proposal.launcher;
}

/** Each gives a launcher for the instance, and may leave it running. */
const launchers = [
  ['script', true, () => ({ type: 'script' })],
  ["a site's commands", true, daemonCommands],
  ['a start command alone', true, (site, own) => ({ ...daemonCommands(site, own), stop: null, status: null })],
  ['supervisord', isInstalled('supervisord'), (site, own) => supervised('supervisord', site, own)],
  ['runit', isInstalled('runsv'), (site, own) => supervised('runsv', site, own)],
];

describe.each(launchers)('the launcher for %s', (_, isAvailable, prepare) => {
  test.runIf(isAvailable)('starts once, restarts, finds its process and stops for good, beside a replica', async () => {
    const site = await startSite();
    const [own, other] = [await site.layOut('Own'), await site.layOut('Other')];
    const ref = await site.adopt({ ...own.files, launcher: await prepare(site, own) });
    const replica = site.byHand(other.argv);
    const pids = [];
    for (const action of ['start', 'start', 'restart']) {
      expect((await site.act(ref, action)).error).toBeNull();
      const { pid, status, kpis } = await site.instance(ref);
      expect([status, kpis.activeWorkers > 0, sandboxPidsWith(own.path)]).toEqual(['ONLINE', true, [pid]]);
      pids.push(pid);
    }
    expect(new Set(pids).size).toBe(2);
    expect((await site.act(ref, 'stop')).error).toBeNull();
    expect(stepsOf(await site.act(ref, 'stop'))).toBe('Already stopped');
    expect([
      (await site.instance(ref)).status,
      sandboxPidsWith(own.path),
      isAlive(replica),
      await site.causes(),
    ]).toEqual(['STOPPED', [], true, []]);
  });
});

test('the launcher none finds its process, and neither starts nor stops it', async () => {
  const site = await startSite();
  const own = await site.layOut('Own');
  const { kind, name, configFile } = own.files;
  const ref = await site.adopt({ kind, name, configFile, launcher: { type: 'none' } });
  expect((await site.act(ref, 'start')).error).toContain('only watches');
  expect(await site.instance(ref)).toMatchObject({ status: 'STOPPED', startable: false, launcher: 'none' });
  const pid = site.byHand(own.argv);
  await expect.poll(() => site.instance(ref)).toMatchObject({ status: 'ONLINE', pid });
  expect((await site.act(ref, 'stop')).error).toContain('only watches');
  await expect(site.act(ref, 'restart')).rejects.toThrow('only watches');
  expect([isAlive(pid), site.broker.commands]).toEqual([true, 0]);
});

test.runIf(isInstalled('runsv'))(
  'a start script does not restart what a supervisor owns, and the page proposes the preset',
  async () => {
    const site = await startSite();
    const own = await site.layOut('Own');
    const launcher = await supervised('runsv', site, own);
    const ref = await site.adopt(own.files);
    const { pid } = await site.instance(ref);
    await expect(site.act(ref, 'restart')).rejects.toThrow(/under a supervisor.*runit service/);
    expect([(await site.ownership(ref)).proposal.launcher, isAlive(pid)]).toEqual([launcher, true]);
  },
);

test('a command that is missing, fails or hangs says so, and the server is left alone', async () => {
  const site = await startSite();
  const own = await site.layOut('Own');
  const ref = await site.adopt(own.files);
  const use = (commands) => site.setUp(ref, { launcher: { ...daemonCommands(site, own), ...commands } });
  await expect(use({ stop: ['no-such-program'] })).rejects.toMatchObject({
    problem: { errors: [{ field: 'launcher.stop' }] },
  });
  await use({ start: ['sh', '-c', 'echo "$0"; exit 5', '$(id); *'] });
  expect((await site.act(ref, 'start')).error).toBe('The start command failed with exit code 5. $(id); *');
  expect(readFileSync(join(own.folder, 'Own.start.log'), 'utf8')).toBe('$(id); *\n');
  await use({ start: ['sleep', '300'], timeoutSeconds: 1 });
  expect((await site.act(ref, 'start')).error).toBe('The start command did not end within 1 s.');
  await use({ status: ['sh', '-c', 'exit 127'] });
  expect((await site.act(ref, 'start')).error).toMatch(/may be running\. The status command failed/);
});

test("commands that turn out to be another server's are not run", async () => {
  const site = await startSite();
  const [own, other] = [await site.layOut('Own'), await site.layOut('Other')];
  const pids = [site.byHand(own.argv), site.byHand(other.argv)];
  await site.awaitServers(4);
  const launcher = { type: 'commands', start: ['true'], stop: ['kill', `${pids[1]}`], status: ['echo', `${pids[1]}`] };
  const ref = await site.adopt({ ...own.files, launcher });
  expect((await site.act(ref, 'stop')).error).toContain(
    `names process ${pids[1]}, which runs with another config file`,
  );
  expect([(await site.instance(ref)).pid, ...pids.map(isAlive)]).toEqual([pids[0], true, true]);
});

test('a status command that names no process still says that it runs', async () => {
  const site = await startSite();
  const own = await site.layOut('Own');
  const flag = join(site.root, 'running');
  const launcher = { type: 'commands', start: ['touch', flag], stop: ['rm', flag], status: ['test', '-e', flag] };
  const ref = await site.adopt({ ...own.files, launcher });
  const started = site.act(ref, 'start');
  await expect.poll(async () => (await site.ownership(ref)).process).toMatchObject({ pid: null, proof: 'launcher' });
  const held = await site.hold({ address: 'RPC/POOL/CALLNAT', workers: 2, userId: 'IMSRPCServer' });
  expect((await started).error).toBeNull();
  expect(await site.instance(ref)).toMatchObject({ status: 'ONLINE', pid: null, guessed: true });
  expect((await site.act(ref, 'stop')).error).toBeNull();
  await held.stop();
  expect((await site.instance(ref)).status).toBe('STOPPED');
});

test.each([
  [0, '4711\n', { running: true, pid: 4711 }],
  [0, 'Warning: the unit file has changed\n4711\n', { running: true, pid: 4711 }],
  [0, '0\n', { running: false }],
  [7, '0\n', { running: false }],
  [0, 'active since 2026\n', { running: true }],
  [3, '', { running: false }],
  [null, '', { error: 'The status command failed.' }],
])('exit code %s and the output %j mean %j', (exitCode, output, report) => {
  expect(parseStatusResult({ exitCode, output, timedOut: false }, 15)).toEqual(report);
});
