import { setTimeout as sleep } from 'node:timers/promises';
import { type ConnectionSettings, UNREACHABLE } from '../shared/aci-connection.ts';
import { WorkerPool, type WorkerPoolOptions } from './worker-pool.ts';

const RESTART_INTERVAL_MS = 2000;

interface ServerOptions extends WorkerPoolOptions {
  restartCycles: number;
  signal: AbortSignal;
  onRegistered?(): void;
}

/** Serves until `signal` or a shutdown through CIS. Rejects if the broker refuses it, or stays away too long. */
export async function runRpcServer(options: ServerOptions): Promise<void> {
  const { address, brokerId, userId, restartCycles, signal, log } = options;
  for (let cycle = 1; !signal.aborted; cycle++) {
    const pool = new WorkerPool(options);
    const stop = () => void pool.stop();
    signal.addEventListener('abort', stop);
    await pool.start();
    if (!pool.failure) {
      cycle = 1;
      log?.write('main-1', `Registered ${address} at ${brokerId} as ${userId}`);
      options.onRegistered?.();
    }
    await pool.ended();
    signal.removeEventListener('abort', stop);
    if (!pool.failure) return;

    const cause = `${pool.failure.code} ${pool.failure.text}`;
    const message = `Cannot serve ${address} at ${brokerId} as ${userId}: ${cause}`;
    if (options.faults?.retries) log?.write('main-1', `Error: ${message}; trying again`);
    else if (pool.failure.code !== UNREACHABLE || cycle > restartCycles) throw new Error(message);
    else log?.write('main-1', `${cause}; restart attempt ${cycle} of ${restartCycles} follows`);
    await sleep(RESTART_INTERVAL_MS, undefined, { signal }).catch(() => {});
  }
}

export const fixedWorkerOptions = (count: number) => ({
  workers: { model: 'fixed' as const, min: count, max: count },
  workerIdleSeconds: 300,
  logon: true,
  restartCycles: Number.POSITIVE_INFINITY,
});

export interface HoldWorkersOptions
  extends Omit<ConnectionSettings, 'userId'>,
    Pick<WorkerPoolOptions, 'builtInServices'> {
  address: string;
  workers: number;
  userId?: string;
}

/**
 * Runs a fixed number of workers in this process, like a mainframe server. They register again after a broker restart.
 */
export function holdWorkers({
  workers,
  userId = 'HELD',
  ...rest
}: HoldWorkersOptions): Promise<{ stop(): Promise<void> }> {
  const controller = new AbortController();
  return new Promise((resolve, reject) => {
    const stop = () => {
      controller.abort();
      return done;
    };
    const done: Promise<void> = runRpcServer({
      ...rest,
      userId,
      ...fixedWorkerOptions(workers),
      signal: controller.signal,
      onRegistered: () => resolve({ stop }),
    });
    done.catch(reject);
  });
}
