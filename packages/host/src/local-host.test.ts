import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { createLocalHost } from './index.ts';
import { processTable, psTable } from './process-table/process-table.ts';
import { describeHost } from './suite/index.ts';
import { search } from './suite/search-log.ts';
import { createSite } from './suite/site.ts';

describeHost('local host', createLocalHost);

const onLinux = it.runIf(process.platform === 'linux');

/** A site, and a program that runs `code` with a host for it. */
async function siteWithProgram(code) {
  const site = await createSite(createLocalHost);
  const program = `${site.outside}/console.mjs`;
  const contents = `import { createLocalHost } from './index.ts';
    const host = createLocalHost({ root: ${JSON.stringify(site.root)} });
    const report = (error) => console.log(error.code, error.message);
    ${code}`;
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', format: 'esm', outfile: program });
  return { ...site, program };
}

describe('local host in trouble', () => {
  it('ends a search that makes no progress', async () => {
    const { host, put } = await createSite((options) => createLocalHost({ ...options, searchStallMs: 200 }));
    put('log', `${'a'.repeat(60)}!\n`);
    expect((await search(host, { pattern: '(a+)+$', regex: true })).message).toMatch(/no progress.*Simplify/);
  });

  it('leaves a whole file when killed while writing, and cleans up at the next write', async () => {
    const { host, root, program, put, text, spawnUntracked } = await siteWithProgram(
      "for (let n = 0; ; n++) await host.writeFile('a', Buffer.alloc(4e6, n % 2 ? 'x' : 'y'));",
    );
    put('a', 'x'.repeat(4e6));
    for (let round = 0; round < 3; round++) {
      const writer = spawnUntracked(process.execPath, [program]);
      await expect.poll(() => readdirSync(root).join(), { interval: 1 }).toContain(`.exxc-${writer.pid}-`);
      writer.kill('SIGKILL');
      await once(writer, 'exit');
      expect(['x', 'y'].map((letter) => letter.repeat(4e6)).includes(text('a'))).toBe(true);
    }
    put(`.exxc-${process.pid}-0123456789abcdef.tmp`, '');
    await host.writeFile('a', Buffer.from('new'));
    expect(readdirSync(root)).toEqual(['a']);
  });

  it('keeps the old file when space runs out', async () => {
    const { root, program, put, text } = await siteWithProgram(
      "await host.writeFile('a', Buffer.alloc(1e6)).catch(report);",
    );
    put('a', 'old');
    const output = execFileSync('sh', ['-c', 'ulimit -f 8; exec "$0" "$1"', process.execPath, program]);
    expect(String(output)).toMatch(/^no-space Cannot write a/);
    expect([text('a'), readdirSync(root)]).toEqual(['old', ['a']]);
  });

  it.runIf(process.getuid() === 0)("refuses to take over another user's file", async () => {
    const { root, at, program, put, text } = await siteWithProgram(
      "process.setuid(65534); await host.writeFile('a', Buffer.from('new')).catch(report);",
    );
    for (const path of ['..', '.', put('a', 'old')]) chmodSync(at(path), 0o777);
    expect(String(execFileSync(process.execPath, [program]))).toMatch(/^denied .*would change its owner/);
    expect([text('a'), readdirSync(root)]).toEqual(['old', ['a']]);
  });

  it('controls a process that an earlier console started', async () => {
    const { host, program, script } = await siteWithProgram(
      "console.log(JSON.stringify(await host.start({ program: 's', args: [], cwd: '.', outputFile: 'out' })));",
    );
    script('s', 'exec sleep 60');
    const ref = JSON.parse(execFileSync(process.execPath, [program]));
    expect(await host.signal(ref, 'SIGTERM')).toBe(true);
    await expect.poll(() => host.processState(ref)).toEqual({ alive: false, exitCode: null, signal: null });
  });

  onLinux('does not signal its own group', async () => {
    const { program, spawnUntracked } = await siteWithProgram(
      "const [ref] = await host.findProcesses('a'); process.exit((await host.signal(ref, 'SIGKILL')) ? 1 : 7);",
    );
    const wrapper = spawnUntracked('sh', ['-c', '"$0" "$1"; exit $?', process.execPath, program, 'CFG=a']);
    expect(await once(wrapper, 'exit')).toEqual([7, null]);
  });
});

it('works with a root that is a link', async () => {
  const { root, outside, at, put } = await createSite(createLocalHost);
  symlinkSync(root, `${outside}/current`);
  const host = createLocalHost({ root: `${outside}/current` });
  for (const path of [put('a', ''), at('a'), `${outside}/current/a`]) expect((await host.stat(path)).path).toBe('a');
});

onLinux('opens a log once for all its followers, and closes it after the last', async () => {
  const { at, put, follow } = await createSite(createLocalHost);
  put('log', 'one\n');
  const target = (fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return null;
    }
  };
  const handles = () => readdirSync('/proc/self/fd').filter((fd) => target(fd) === at('log')).length;
  const viewers = Array.from({ length: 20 }, () => follow('log'));
  for (const { seen } of viewers) await expect.poll(seen).toEqual(['one']);
  expect(handles()).toBe(1);
  for (const { stop } of viewers) stop();
  await expect.poll(handles).toBe(0);
});

onLinux('reads from ps what it reads from /proc', () => {
  const { startedAt, kernelName: _, ...entry } = psTable().get(process.pid);
  expect(processTable().get(process.pid)).toMatchObject(entry);
  expect(startedAt).toBeGreaterThan(Date.UTC(2020));
});
