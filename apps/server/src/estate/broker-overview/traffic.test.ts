import { startBroker } from '@exx/sandbox';
import { expect, onTestFinished, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

const address = 'RPC/WRAP/CALLNAT';
const patient = { timeout: 30_000 };

test('rates stay true when a counter wraps, and when the broker restarts with higher counters', async () => {
  const { services, hold, load, broker } = await startEstate({ broker: { counterStart: 2 ** 32 - 60 } });
  const seen = [];
  services.traffic.on('changed', (name) => {
    const counter = services.brokers.get(name).current?.services.get(address)?.['REQ-SUM'];
    if (counter !== undefined) seen.push({ counter, rate: services.traffic.of(name).services[0].requestRate });
  });
  async function work() {
    const running = [await hold({ address, workers: 1 }), load({ address, clients: 2, workMs: 40 })];
    return () => Promise.allSettled(running.map((each) => each.stop()));
  }

  const stop = await work();
  await expect.poll(() => seen.some(({ counter, rate }) => counter < 1000 && rate > 0), patient).toBe(true);
  expect(seen[0].counter).toBeGreaterThan(2 ** 31);

  await stop();
  await broker.close();
  const again = await startBroker({ port: broker.port, counterStart: 2 ** 30 });
  onTestFinished(() => again.close());
  await work();
  await expect.poll(() => seen.at(-1).counter > 2 ** 30 && seen.at(-1).rate > 0, patient).toBe(true);
  // One worker at 40 ms a request.
  expect(seen.filter(({ rate }) => rate < 0 || rate > 40)).toEqual([]);
});
