import { expect, it, onTestFinished, vi } from 'vitest';
import { processTable } from '../process-table/process-table.ts';
import { fails } from './site.ts';

export const isAlive = (pid) => processTable().get(pid)?.zombie === false;

export function processTests(site) {
  it('passes arguments as they are, appends output, withholds secrets and reports the exit code', async () => {
    vi.stubEnv('EXXC_TOKEN', 'secret');
    onTestFinished(() => vi.unstubAllEnvs());
    const { host, put, script, start, text } = await site();
    put('logs/out.log', 'before\n');
    const ref = await start(script('a b.sh', 'echo "$1[$EXXC_TOKEN]"; echo err >&2; exit 3'), ['$(id); *']);
    await expect.poll(() => host.processState(ref)).toEqual({ alive: false, exitCode: 3, signal: null });
    expect(text('logs/out.log')).toBe('before\n$(id); *[]\nerr\n');
    expect(await host.signal(ref, 'SIGTERM')).toBe(false);
  });

  it.each([
    ['#!/bin/sh\n', 0o644, 'denied', 'not executable'],
    ['#!/bin/sh\r\ntrue\r\n', 0o755, 'failed', 'CRLF'],
    ['\uFEFF#!/bin/sh\n', 0o755, 'failed', 'byte order mark'],
    ['#!/no/such/shell\n', 0o755, 'failed', '/no/such/shell'],
    ['#!/usr/bin/env no-such-shell\n', 0o755, 'failed', 'no-such-shell'],
  ])('says why the script %j cannot start', async (content, mode, code, cause) => {
    const { put, start } = await site();
    await fails(start('start.sh'), 'not-found', 'start.sh');
    await fails(start(put('start.sh', content, mode)), code, cause);
  });

  it('stops the server of a script that does not exec', async () => {
    const { host, script, start, pidIn } = await site();
    const ref = await start(script('start.sh', "sh -c 'echo $$ > pid; exec sleep 300'\necho done"));
    const server = await pidIn('pid');
    expect(await host.signal(ref, 'SIGTERM')).toBe(true);
    await expect.poll(() => host.processState(ref)).toEqual({ alive: false, exitCode: null, signal: 'SIGTERM' });
    expect(isAlive(server)).toBe(false);
  });

  it('keeps track of a server that its script left in the background, also from another host', async () => {
    const { script, start, pidIn } = await site();
    const ref = await start(script('start.sh', 'sleep 300 &\necho $! > pid'));
    const server = await pidIn('pid');
    await expect.poll(() => processTable().get(ref.pid)).toBeNull();
    const { host } = await site();
    expect(await host.processState(ref)).toEqual({ alive: true });
    // This ref simulates a script that started its server only after a minute.
    const [clock, time, mark] = ref.startTime.split(':');
    const slow = { ...ref, startTime: `${clock}:${time - 60_000}:${mark}` };
    expect((await host.processState(slow)).alive).toBe(process.platform === 'linux');
    expect(await host.signal(ref, 'SIGKILL')).toBe(true);
    await expect.poll(() => host.processState(ref)).toEqual({ alive: false, exitCode: null, signal: null });
    expect(isAlive(server)).toBe(false);
  });

  it.each(['exec sleep 300', 'sleep 300 &'])('never signals a reused id, now held by "%s"', async (body) => {
    const { host, script, start } = await site();
    const ref = await start(script('start.sh', body));
    if (body.endsWith('&')) await expect.poll(() => processTable().get(ref.pid)).toBeNull();
    const [clock, time, mark] = ref.startTime.split(':');
    for (const startTime of [`${clock}:${time - 60_000}:other`, `other-boot:${time}:${mark}`, '']) {
      expect(await host.processState({ ...ref, startTime })).toMatchObject({ alive: false });
      expect(await host.signal({ ...ref, startTime }, 'SIGKILL')).toBe(false);
    }
    expect(await host.processState(ref)).toEqual({ alive: true });
  });

  it('runs a command to its end and keeps the end of its output', async () => {
    const { host, script } = await site();
    const program = script('run.sh', 'head -c 1000000 /dev/zero; echo "$1"; exit 2');
    const { output, ...result } = await host.run({ program, args: ['end'], cwd: '.' }, 30_000);
    expect(result).toEqual({ exitCode: 2, timedOut: false });
    expect([output.length, output.slice(-4)]).toEqual([65_536, 'end\n']);
  });

  it("runs a site's command from anywhere, and what it leaves behind can go on writing", async () => {
    const { host, text } = await site();
    const command = { program: 'sh', args: ['-c', '(sleep 0.5; echo later) & echo now'], cwd: '.' };
    await fails(host.run(command, 30_000), 'not-found');
    const result = await host.run({ ...command, ofSite: true, outputFile: 'out.log' }, 30_000);
    expect(result).toMatchObject({ exitCode: 0, output: expect.stringMatching(/^now\n/) });
    await expect.poll(() => text('out.log')).toBe('now\nlater\n');
    const unwritable = { ...command, args: ['-c', 'echo kept'], ofSite: true, outputFile: '/outside.log' };
    expect((await host.run(unwritable, 30_000)).output).toBe('kept\n');
  });

  it('checks a command without running it', async () => {
    const { host, script, put } = await site();
    const command = { program: script('run.sh', ': > ran'), args: [], cwd: '.', outputFile: 'out.log' };
    await host.checkCommand(command);
    expect([await host.stat('ran'), await host.stat('out.log')]).toEqual([null, null]);
    put('taken/file', '');
    await fails(host.checkCommand({ ...command, outputFile: 'taken' }), 'failed', 'write its output');
    await fails(
      host.checkCommand({ ...command, program: 'no-such-program', ofSite: true }),
      'not-found',
      'search path',
    );
  });

  it('ends a command at its time limit', async () => {
    const { host, script } = await site();
    const result = await host.run({ program: script('run.sh', 'sleep 300'), args: [], cwd: '.' }, 100);
    expect(result).toMatchObject({ exitCode: null, timedOut: true });
  });

  it('does not wait for what a command leaves in the background', async () => {
    const { host, script } = await site();
    const result = await host.run({ program: script('run.sh', 'sleep 300 &\necho $!'), args: [], cwd: '.' }, 30_000);
    expect(result).toEqual({ exitCode: 0, timedOut: false, output: expect.stringMatching(/^\d+\n$/) });
    process.kill(Number(result.output));
  });
}
