import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RateMeter } from './rate-meter.ts';

const ADDRESS = 'RPC/A/CALLNAT';
const WRAP = 2 ** 32;
const seeded = { seed: 4, numRuns: 500 };
const service = (requests: number, occupied = 0) => ({ 'REQ-SUM': requests % WRAP, 'NUM-SERV-OCC': occupied % WRAP });
const reading = (runtime: number, services: Record<string, ReturnType<typeof service>>, broker = {}) => ({
  broker: { RUNTIME: Math.floor(runtime), ...broker },
  services: new Map(Object.entries(services)),
});
const start = fc.oneof(
  fc.nat(WRAP - 1),
  fc.nat(20_000).map((below) => WRAP - 1 - below),
);

test('never reports a negative rate or a spike, through restarts, new registrations and wraps', () => {
  const event = fc.constantFrom('none', 'none', 'none', 'none', 'restart', 'absent', 'anew', 'takeover');
  const step = fc.record({ ms: fc.integer({ min: 1, max: 12_000 }), rate: fc.nat(500), event });
  fc.assert(
    fc.property(start, fc.array(step, { maxLength: 60, size: 'max' }), (first, steps) => {
      const meter = new RateMeter();
      let [at, runtime, requests, fastest] = [0, 1000, first, 0];
      for (const { ms, rate, event } of steps) {
        const increase = Math.floor((rate * ms) / 1000);
        at += ms;
        runtime += ms / 1000;
        fastest = Math.max(fastest, rate);
        if (event === 'restart') runtime = ms / 2000;
        if (event === 'takeover') [runtime, requests] = [runtime + 86_400, requests + 1e9];
        if (event === 'restart' || event === 'anew' || event === 'absent') requests = 0;
        requests += increase;
        const services = event === 'absent' ? {} : { [ADDRESS]: service(requests, Math.floor(requests / 2)) };
        const { requestRate, occupiedShare } = meter.measure(at, reading(runtime, services)).total;
        expect(requestRate ?? 0).toBeGreaterThanOrEqual(0);
        // A new registration within reach of the wrap cannot be told from one.
        expect(requestRate ?? 0).toBeLessThanOrEqual(2 * fastest + 1);
        expect(occupiedShare ?? 0).toBeGreaterThanOrEqual(0);
        expect(occupiedShare ?? 0).toBeLessThanOrEqual(1);
      }
    }),
    seeded,
  );
});

test('holds a steady rate exactly across a wrap', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5000 }), fc.integer({ min: 2, max: 15 }), (quarter, wrapAt) => {
      const meter = new RateMeter();
      for (let second = 0; second < 20; second++) {
        const counted = (rate: number) => WRAP + (second - wrapAt) * rate;
        const services = { [ADDRESS]: service(counted(4 * quarter), counted(quarter)) };
        expect(meter.measure(second * 1000, reading(100 + second, services)).total).toEqual(
          second ? { requestRate: 4 * quarter, occupiedShare: 0.25 } : { requestRate: null, occupiedShare: null },
        );
      }
    }),
    { ...seeded, numRuns: 100 },
  );
});

test.each([
  ['a restart whose counter has already passed the old one', [100, 101, 0, 1], [0, 10, 5000, 5010]],
  ['a new registration shortly before the wrap', [100, 101, 102, 103], [WRAP - 5010, WRAP - 5000, 3, 13]],
])('does not know the rate for one reading after %s', (_, runtimes, counts) => {
  const meter = new RateMeter();
  const rates = counts.map(
    (count, index) => meter.measure(index * 1000, reading(runtimes[index] ?? 0, { [ADDRESS]: service(count) })).total,
  );
  expect(rates.map(({ requestRate }) => requestRate)).toEqual([null, 10, null, 10]);
});

test('leaves out internal services, and measures CPU from both of its fields', () => {
  const meter = new RateMeter();
  const cpu = (seconds: number, rest: number) => ({
    'CPU-USED-IN-SECONDS': seconds,
    'CPU-USED-REST-IN-MICROSECONDS': rest,
  });
  meter.measure(0, reading(100, { [ADDRESS]: service(0), 'SAG/ETBCIS/INFO': service(0) }, cpu(7, 750_000)));
  const after = reading(102, { [ADDRESS]: service(6), 'SAG/ETBCIS/INFO': service(90) }, cpu(8, 250_000));
  expect(meter.measure(2000, after)).toMatchObject({ total: { requestRate: 3 }, cpuShare: 0.25 });
});
