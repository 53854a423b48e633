import { setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { startProgram } from './child.ts';
import { startConsole } from './console.ts';

const BROKERS = 5;
export const WORKERS_EACH = 10;
export const USUAL = { instances: 200, viewers: 20 };
export const LARGE = { instances: 2000, viewers: 200 };

/** A console that observes so many instances, all of them online and under load. */
export async function startEstate({ instances }) {
  // Room for the rows of a listing to die young, so that the stand-in keeps up.
  const sandbox = startProgram('estate', '--min-semi-space-size=64', '--max-semi-space-size=64');
  const [exxc, brokers] = await Promise.all([startConsole(), sandbox('start', BROKERS, instances, WORKERS_EACH)]);
  const { api } = exxc;
  for (const { name, brokerId, addresses } of brokers) {
    await api('POST /brokers', { body: { name, brokerId, transport: 'sandbox' } });
    for (const address of addresses) {
      await api('POST /brokers/:broker/observations', { params: { broker: name }, body: { address } });
    }
  }
  for (let tries = 0; tries < 60; tries++) {
    const { items } = await api('GET /instances');
    const whole = items.filter(({ kpis }) => kpis.activeWorkers === WORKERS_EACH);
    if (whole.length === instances) return { exxc, sandbox, instances: items };
    await sleep(500);
  }
  throw new Error('Not every instance came online.');
}

export async function startViewers({ url, token }, count: number) {
  const viewers = startProgram('viewers');
  await viewers('connect', { url, token }, count);
  return viewers;
}

/** Brokers and other viewers would have machines of their own, so on this one they give way to what is measured. */
export function giveWay(...programs: { pid: number }[]) {
  for (const { pid } of programs) setPriority(pid, 15);
}

/** What the console used during `work`. A console that had fallen behind would look cheaper than it is. */
export async function usageDuring({ probe }, work: () => Promise<unknown>) {
  await probe('begin');
  await work();
  const usage = await probe('end');
  const readingsPerSecond = usage.readings.length / BROKERS / usage.seconds;
  return { ...usage, readingsPerSecond, keptUp: readingsPerSecond >= 0.95 };
}
