import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { createClient } from '@exx/contract';

const besideThis = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export const CHECKOUT = besideThis('../../../../..');
export const FIXTURES = besideThis('../fixtures');

/** The commits that have been recorded. */
export const releases = () => readdirSync(FIXTURES);

export const readJson = <Value>(...path: string[]): Value => JSON.parse(readFileSync(join(...path), 'utf8'));

/** Resolves to the first result that is good, or after the time-out to the last one. */
export async function settled<Result>(read: () => Promise<Result>, isGood: (result: Result) => boolean, ms = 30_000) {
  for (const end = Date.now() + ms; ; await delay(100)) {
    const result = await read();
    if (isGood(result) || Date.now() > end) return result;
  }
}

/** Runs the `exxc` of a built checkout. `close` ends whatever was started through it. */
export class Build {
  readonly checkout: string;
  /** Added to the environment of each process. */
  env: Record<string, string> = {};
  readonly #cleanUps: (() => unknown)[] = [];

  constructor(checkout = CHECKOUT) {
    this.checkout = checkout;
  }

  onClose(cleanUp: () => unknown): void {
    this.#cleanUps.push(cleanUp);
  }

  async close(): Promise<void> {
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) await cleanUp();
  }

  temporaryFolder(): string {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'exxc-released-')));
    this.onClose(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
    return folder;
  }

  /** For a command that ends by itself. Rejects unless it succeeds. */
  run(args: string[], env: Record<string, string> = {}) {
    return promisify(execFile)(process.execPath, this.#argv(args), { env: this.#env(env) });
  }

  /** For a command that keeps running. Resolves once its output matches `ready`. */
  async start(args: string[], ready: RegExp, env: Record<string, string> = {}) {
    const child = spawn(process.execPath, this.#argv(args), { env: this.#env(env) });
    const closed = once(child, 'close');
    const stop = async () => void (await Promise.all([child.kill(), closed]));
    this.onClose(stop);
    let output = '';
    const match = await new Promise<RegExpExecArray>((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.on('data', (chunk) => {
          output += chunk;
          const found = ready.exec(output);
          if (found) resolve(found);
        });
      }
      closed.then(() => reject(new Error(`exxc ${args[0]} ended early:\n${output}`)), reject);
    });
    return { match, stop, output: () => output };
  }

  async startConsole(command: 'serve' | 'demo', data: string) {
    const { match, ...child } = await this.start([command, '--data', data, '--port', '0'], /running at (\S+)\n/);
    const url = match[1] ?? '';
    const token = readFileSync(join(data, 'admin.token'), 'utf8').trim();
    const get = (path: string) => fetch(`${url}/api/v1${path}`, { headers: { authorization: `Bearer ${token}` } });
    return { ...child, url, token, get, api: createClient({ url, token }) };
  }

  #argv(args: string[]): string[] {
    return [join(this.checkout, 'bin/exxc.js'), ...args];
  }

  #env(env: Record<string, string>) {
    return { ...process.env, ...this.env, ...env };
  }
}

export type RunningConsole = Awaited<ReturnType<Build['startConsole']>>;

/** The environment that makes Node load a file from this folder first. */
export const preloading = (file: string) => ({ NODE_OPTIONS: `--require ${JSON.stringify(besideThis(file))}` });
