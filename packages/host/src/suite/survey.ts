import { symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { MAX_LISTED_FILES } from '../api/host.ts';
import { isAlive } from './processes.ts';
import { fails } from './site.ts';

const IDLE = ['-c', 'sleep 300; true', 'server'];
const signatures = [
  {
    id: 'ims',
    name: 'java',
    mainClass: 'a.Ims',
    fileOptions: ['-propertyfile', '-Dfile='],
    defaultFiles: ['ims.properties', 'any.properties'],
  },
  { id: 'broker', name: 'etbnuc', fileOptions: ['-a', '$ETB_ATTR'], defaultFiles: [] },
];

export function surveyTests(site) {
  it('tells programs by name and class, finds the file that each reads, and passes no argument on', async () => {
    const { host, at, put, script, spawnUntracked } = await site();
    const [own, any] = [put('my conf/ims.properties', ''), put('my conf/any.properties', '')];
    symlinkSync('my conf', at('link'));
    const run = (argv0, args, options = {}) => spawnUntracked('sh', [...IDLE, ...args], { argv0, ...options }).pid;
    const inFolder = { cwd: at('my conf') };
    const expected = new Map([
      [run('/jvm/java', ['a.Ims', '-password', 'hunter2'], inFolder), [['ims'], at(own)]],
      [run('java', [`-Dfile=${own}`, 'a.Ims', '-propertyfile', 'link/any.properties']), [['ims'], at(any)]],
      [run('etbnuc', [], { env: { ...process.env, ETB_ATTR: own } }), [['broker'], at(own)]],
      [spawnUntracked(at(script('etbnuc', 'sleep 300; true')), []).pid, [['broker'], null]],
      [run('tool', ['-propertyfile', own]), [[], at(own)]],
    ]);
    const others = [
      run('java', ['-jar', 'other.jar'], inFolder),
      run('cp', ['-a', own], { env: { ...process.env, ETB_ATTR: own } }),
      run('grep', [`-Dfile=${own}`]),
    ];
    const survey = () => host.surveyProcesses({ signatures, files: ['link/ims.properties', any] });
    const ours = ({ pid }) => expected.has(pid) || others.includes(pid);
    await expect
      .poll(
        async () => new Map((await survey()).programs.filter(ours).map((one) => [one.pid, [one.signatures, one.file]])),
      )
      .toEqual(expected);
    expect((await survey()).files).toEqual([at(own), at(any)]);
    expect(JSON.stringify(await survey())).not.toContain('hunter2');
  });

  it('signals a surveyed process alone, though it leads a group', async () => {
    const { host, spawnUntracked, pidIn } = await site();
    const { pid } = spawnUntracked('sh', ['-c', 'sleep 300 & echo $! > other; exec sleep 300']);
    const other = await pidIn('other');
    const { processes } = await host.surveyProcesses({ signatures, files: [] });
    const { startTime } = processes.find((process) => process.pid === pid);
    expect(await host.signal({ pid, startTime }, 'SIGKILL')).toBe(true);
    await expect.poll(() => host.processState({ pid, startTime })).toMatchObject({ alive: false });
    expect(isAlive(other)).toBe(true);
    process.kill(other);
  });

  it('has the same limit on a listing as every other host', async () => {
    const { host } = await site();
    expect((await host.listFiles('.', { limit: MAX_LISTED_FILES })).truncated).toBe(false);
    await fails(host.listFiles('.', { limit: MAX_LISTED_FILES + 1 }), 'too-large');
  });
}
