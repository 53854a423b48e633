import { symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { processTable } from '../process-table/process-table.ts';
import { isAlive } from './processes.ts';

const IDLE = ['-c', 'sleep 300; true', 'server'];

export function findTests(site) {
  it('finds servers by their arguments, and nothing that only names the file', async () => {
    const { host, at, put, spawnUntracked } = await site();
    const file = put('my conf/entirex.server.properties', '');
    symlinkSync('my conf', at('link'));
    const run = (argv0, args, cwd = '.') => spawnUntracked('sh', [...IDLE, ...args], { argv0, cwd: at(cwd) }).pid;
    const servers = [
      run('java', ['-propertyfile', file]),
      run('java', [`-Dentirex.server.properties=${at(file)}`]),
      run('rpcserver', ['CFG=link/entirex.server.properties']),
      run('/opt/jvm/bin/java', [], 'my conf'),
      run('/opt/EntireX/bin/etbnuc', ['-a', file]),
    ];
    run('cp', ['-a', file]);
    run('java', ['-propertyfile', 'other.properties'], 'my conf');
    run('java', []);
    run('editor', [file]);
    run('sh', [], 'my conf');
    run('grep', [`CFG=${file}`]);
    spawnUntracked('tail', ['-f', file]);
    const found = async () => new Set((await host.findProcesses(file)).map((ref) => ref.pid));
    await expect.poll(found).toEqual(new Set(servers));
  });

  it('gives the outermost process, under the ref that start gave', async () => {
    const { host, script, start, pidIn } = await site();
    script('server.sh', 'echo $$ > pid; sleep 300');
    const ref = await start(script('start.sh', './server.sh "$@"\necho done'), ['-propertyfile', 'a.properties']);
    await pidIn('pid');
    expect(await host.findProcesses('a.properties')).toEqual([ref]);
  });

  it('spares the siblings of a server from a shared script, and takes its zombie for dead', async () => {
    const { host, script, spawnUntracked, pidIn } = await site();
    script('server.sh', 'echo $$ > "$2"; sleep 300');
    const shared = spawnUntracked('sh', ['-c', './server.sh CFG=a.cfg a & ./server.sh CFG=b.cfg b & exec sleep 300']);
    const [a, b] = [await pidIn('a'), await pidIn('b')];
    await expect.poll(async () => (await processTable().args(shared.pid))[0]).toBe('sleep');
    const [ref] = await host.findProcesses('a.cfg');
    expect(ref.pid).toBe(a);
    expect(await host.signal(ref, 'SIGKILL')).toBe(true);
    await expect.poll(() => host.processState(ref)).toMatchObject({ alive: false });
    expect(processTable().get(a).zombie).toBe(true);
    expect([isAlive(b), isAlive(shared.pid)]).toEqual([true, true]);
  });
}
