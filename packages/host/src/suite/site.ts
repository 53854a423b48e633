import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';

/** An installation in a temporary folder, with an allowed folder and a forbidden one beside it. */
export async function createSite(createHost) {
  const base = realpathSync(mkdtempSync(join(tmpdir(), 'exx-host-')));
  const [root, allowed, outside] = ['root', 'allowed', 'root-outside'].map((name) => join(base, name));
  for (const folder of [root, allowed, outside]) mkdirSync(folder);
  const host = await createHost({ root, allowedFolders: [allowed] });
  const started = [];
  onTestFinished(async () => {
    for (const ref of started) await host.signal(ref, 'SIGKILL');
    await host.close();
    rmSync(base, { recursive: true });
  });

  const at = (path) => resolve(root, path);
  const text = (path) => readFileSync(at(path), 'utf8');
  function put(path, content, mode = 0o644) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), content, { mode });
    return path;
  }
  const script = (path, body) => put(path, `#!/bin/sh\n${body}\n`, 0o755);

  async function start(program, args = []) {
    const ref = await host.start({ program, args, cwd: '.', outputFile: 'logs/out.log' });
    started.push(ref);
    return ref;
  }

  /** A process group that the host did not start. Its leader should live until the test ends. */
  function spawnUntracked(program, args, options = {}) {
    const child = spawn(program, args, { cwd: root, detached: true, stdio: 'ignore', ...options });
    onTestFinished(() => {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    });
    return child;
  }

  async function pidIn(path) {
    await expect.poll(() => text(path)).toMatch(/^\d+\n$/);
    return Number(text(path));
  }

  function follow(path, from = 0, fileId = undefined) {
    const events = [];
    const stop = host.followLog(path, from, (event) => events.push(event), fileId);
    return { events, stop, seen: () => events.flatMap((event) => event.lines ?? `<${event.type}>`) };
  }

  return { host, root, allowed, outside, at, text, put, script, start, spawnUntracked, pidIn, follow };
}

export function fails(promise, code, message = '') {
  return expect(promise).rejects.toMatchObject({ name: 'HostError', code, message: expect.stringContaining(message) });
}
