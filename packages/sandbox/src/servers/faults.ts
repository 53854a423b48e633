import { readFileSync, rmSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../shared/log.ts';

/** `retry` keeps a server trying to register, whatever the broker says. */
export type Fault = 'crash' | 'hang' | 'slow' | 'retry' | 'hang-before-logon';

/** The faults that survive a restart. A new process clears any other. */
const PERSISTENT_FAULTS: Fault[] = ['retry', 'hang-before-logon'];

const CHECK_MS = 200;
const SLOW_MS = 10_000;
const CRASH_EXIT_CODE = 70;

const faultFileOf = (configFile: string) => `${configFile}.fault`;

/** Gives the server that runs with this config file a fault, or with null takes it away. */
export async function setFault(configFile: string, fault: Fault | null): Promise<void> {
  const file = faultFileOf(configFile);
  if (!fault) return rm(file, { force: true });
  await writeFile(`${file}.new`, fault);
  await rename(`${file}.new`, file);
}

export function faultOf(configFile: string): string | null {
  try {
    return readFileSync(faultFileOf(configFile), 'utf8').trim();
  } catch {
    return null;
  }
}

/** Watches the fault file from inside a server process, and acts out the fault that it names. */
export class FaultInjector {
  #current: string | null;

  constructor(configFile: string, log: Log) {
    this.#current = PERSISTENT_FAULTS.find((fault) => fault === faultOf(configFile)) ?? null;
    if (!this.#current) rmSync(faultFileOf(configFile), { force: true });
    setInterval(() => {
      this.#current = faultOf(configFile);
      if (this.#current !== 'crash') return;
      log.write('main-1', `FATAL Uncaught ${new RangeError('The request buffer is corrupt').stack}`);
      process.exit(CRASH_EXIT_CODE);
    }, CHECK_MS).unref();
  }

  get retries(): boolean {
    return this.#current === 'retry';
  }

  /** Keeps a new process from connecting, for as long as the fault lasts. */
  async holdLogon(ended: AbortSignal): Promise<void> {
    while (this.#current === 'hang-before-logon' && !ended.aborted) await sleep(CHECK_MS);
  }

  /** Keeps a worker from answering, for as long as the fault lasts. */
  async hold(closed: AbortSignal): Promise<void> {
    const slowUntil = performance.now() + SLOW_MS;
    const isHeld = () => this.#current === 'hang' || (this.#current === 'slow' && performance.now() < slowUntil);
    while (isHeld() && !closed.aborted) await sleep(CHECK_MS);
  }
}
