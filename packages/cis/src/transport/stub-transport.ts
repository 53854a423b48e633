import { type ChildProcess, fork } from 'node:child_process';
import { posix, win32 } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CisError } from '../errors/cis-error.ts';
import type { Frame } from './frames.ts';
import { PendingReply } from './pending-reply.ts';
import type { Transport } from './transport.ts';

export type StubRequest = { type: 'load'; candidates: string[] } | { type: 'call'; control: Buffer; send: Buffer };

export type StubAnswer =
  { type: 'ready'; library?: string } | { type: 'failed'; message: string } | { type: 'reply'; frame: Frame };

/** Tests run this file from its folder under `src/`, which is one level deeper than a bundle in `dist/`. */
const DIST = import.meta.url.endsWith('.ts') ? '../../dist' : '../dist';
const STUB_PROCESS = fileURLToPath(new URL(`${DIST}/stub-process.js`, import.meta.url));

/** Starting Node has its own time limit, because a slow start on a busy host says nothing about the broker. */
const START_TIMEOUT_MS = 30_000;
const EXIT_TIMEOUT_MS = 2000;

/** Where to look for the ACI stub, in order. A bare name is left to the system's library search path. */
export function stubCandidates(library?: string, platform = process.platform, exxdir = process.env.EXXDIR): string[] {
  // Falling back from a named library could silently load another installation's.
  if (library) return [library];
  const [path, folder, names] =
    platform === 'win32' ? [win32, 'bin', ['broker.dll']] : [posix, 'lib', ['libbroker.so', 'broker.so']];
  return [...names, ...(exxdir ? names.map((name) => path.join(exxdir, folder, name)) : [])];
}

export class StubTransport implements Transport {
  loaded: string | undefined;
  readonly #answer = new PendingReply<StubAnswer>();
  #child: ChildProcess | undefined;
  #failure = new CisError('closed', 'The broker connection was closed');

  constructor(private readonly library?: string) {}

  async open(timeoutMs: number): Promise<void> {
    if (this.#child) return;
    // Buffers, and so passwords, travel over the IPC channel only. The stub's output may hold traces: drop it.
    const child = fork(STUB_PROCESS, [String(process.pid)], {
      serialization: 'advanced',
      execArgv: [],
      stdio: 'ignore',
    });
    let stage = `The stub process ${STUB_PROCESS}`;
    const fail = (message: string) => this.#child === child && this.#drop(new CisError('stub', message));
    this.#child = child;
    child.on('error', (error) => fail(`${stage} failed: ${error.message}`));
    child.on('exit', (code, signal) => fail(`${stage} crashed (${signal ?? `exit code ${code}`})`));
    child.on('message', (answer: StubAnswer) => {
      if (answer.type === 'failed') fail(answer.message);
      else if (this.#child === child) this.#answer.resolve(answer);
    });

    await this.#answer.wait(START_TIMEOUT_MS, () => fail(`${stage} did not start`));
    stage = `The EntireX stub library${this.library ? ` ${this.library}` : ''}`;
    this.#send({ type: 'load', candidates: stubCandidates(this.library) });
    const answer = await this.#answer.wait(timeoutMs, () => fail(`${stage} did not load within ${timeoutMs} ms`));
    if (answer.type === 'ready') this.loaded = answer.library;
  }

  async call(control: Buffer, send: Buffer, timeoutMs: number): Promise<Frame> {
    this.#send({ type: 'call', control, send });
    const answer = await this.#answer.wait(timeoutMs, () =>
      this.#drop(new CisError('timeout', `The broker or its stub library did not answer within ${timeoutMs} ms`)),
    );
    if (answer.type !== 'reply') throw this.#drop(new CisError('stub', 'The stub process answered out of turn'));
    return answer.frame;
  }

  async close(): Promise<void> {
    const child = this.#child;
    this.#drop(new CisError('closed', 'The broker connection was closed'));
    if (!child) return;
    await new Promise((resolve) => {
      child.once('exit', resolve);
      setTimeout(resolve, EXIT_TIMEOUT_MS).unref();
    });
  }

  #send(request: StubRequest): void {
    if (!this.#child) throw this.#failure;
    // A failed write means that the child is gone, and its exit tells why.
    this.#child.send(request, () => {});
  }

  #drop(error: CisError): CisError {
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
    this.#failure = error;
    this.#answer.reject(error);
    return error;
  }
}
