import fc from 'fast-check';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { openStore } from '../../platform/store/store.ts';
import { temporaryFolder } from '../../testing/test-console.ts';
import { HistoryStore } from './history-store.ts';
import { Recorder } from './recorder.ts';
import { DAY, HOUR, MINUTE, startOf } from './roll-up.ts';

const MIDNIGHT = 20_000 * DAY;
const { signal } = new AbortController();

async function setUp() {
  const store = openStore(`${temporaryFolder()}/console.db`);
  onTestFinished(() => store.destroy());
  await sql`PRAGMA synchronous = OFF`.execute(store);
  const historyStore = new HistoryStore(store);
  const rows = () => store.selectFrom('historyRollUps').select(['step', 'at']).execute();
  return { store, historyStore, rows, recorder: new Recorder(historyStore) };
}

async function hold(recorder, from, seconds, value, key = 'a') {
  for (let second = from; second < from + seconds; second++) {
    recorder.record(second, [[key, [value]]]);
    await recorder.flush();
  }
}

async function firstDay(recorder) {
  const { points } = await recorder.read('a', { from: MIDNIGHT, to: MIDNIGHT + DAY, points: 1 }, MIDNIGHT + 99 * DAY);
  return points[0].of(0);
}

test('every tier agrees with a plain computation, through gaps and changing poll intervals', async () => {
  const { historyStore } = await setUp();
  const reading = fc.record({
    value: fc.option(fc.integer({ min: 0, max: 5000 })),
    seconds: fc.integer({ min: 1, max: 10 }),
    silence: fc.oneof({ weight: 12, arbitrary: fc.constant(0) }, { weight: 1, arbitrary: fc.nat(2 * HOUR) }),
  });
  let run = 0;
  const property = fc.asyncProperty(fc.array(reading, { minLength: 20, maxLength: 80 }), async (readings) => {
    const [recorder, key, plain] = [new Recorder(historyStore), `run ${run++}`, []];
    const start = MIDNIGHT - 100;
    let now = start;
    for (const { value, seconds, silence } of readings) {
      // Ends the open minute before the silence can push it out of memory.
      if (silence) await hold(recorder, startOf(now, MINUTE) + MINUTE, 1, null, key);
      if (silence) now = startOf(now, MINUTE) + MINUTE + silence;
      await hold(recorder, now, seconds, value, key);
      for (const end = now + seconds; now < end; now++) if (value !== null) plain.push([now, value]);
    }
    for (const [since, asOf] of [
      [now - 300, now],
      [start, now],
      [start, now + 9 * DAY],
      [start, now + 99 * DAY],
    ]) {
      const { from, step, points } = await recorder.read(key, { from: since, to: now, points: 50 }, asOf);
      const expected = points.map((_, index) => {
        const values = plain.filter(([at]) => Math.floor((at - from) / step) === index).map(([, value]) => value);
        if (values.length === 0) return null;
        const mean = values.reduce((sum, value) => sum + value) / values.length;
        return { min: Math.min(...values), mean: expect.closeTo(mean, 2), max: Math.max(...values) };
      });
      expect(points.map((point) => point.of(0))).toEqual(expected);
      expect(from + points.length * step).toBeGreaterThanOrEqual(now);
    }
  });
  await fc.assert(property, { seed: 5, numRuns: 25 });
});

test('a restart loses only the open minute, and time that comes again counts once', async () => {
  const { historyStore, recorder } = await setUp();
  await hold(recorder, MIDNIGHT, 60, 10);
  await hold(recorder, MIDNIGHT + 60, 30, 99);
  const restarted = new Recorder(historyStore);
  await hold(restarted, MIDNIGHT, 60, 77);
  await hold(restarted, MIDNIGHT + 60, 60, 20);
  await hold(restarted, MIDNIGHT + 90, 30, 88);
  expect(await firstDay(restarted)).toEqual({ min: 10, mean: 15, max: 20 });
});

test('a clock that is years off for a while erases nothing and stops nothing', async () => {
  const { historyStore, recorder } = await setUp();
  await hold(recorder, MIDNIGHT, 60, 10);
  await hold(recorder, MIDNIGHT + 60, 1, null);
  for (const wrong of [MIDNIGHT + 3000 * DAY, 0]) {
    await hold(recorder, wrong, 130, 99);
    await historyStore.trim(signal);
  }
  await hold(recorder, MIDNIGHT + 600, 60, 20);
  expect(await firstDay(recorder)).toEqual({ min: 10, mean: 15, max: 20 });
});

test('a minute that could not be written is written later, once', async () => {
  const { store, historyStore, recorder } = await setUp();
  await hold(recorder, MIDNIGHT, 60, 10);
  await sql`PRAGMA query_only = ON`.execute(store);
  await expect(hold(recorder, MIDNIGHT + 60, 1, null)).rejects.toThrow(/readonly/);
  await sql`PRAGMA query_only = OFF`.execute(store);
  await hold(recorder, MIDNIGHT + 120, 61, 20);
  expect(await firstDay(new Recorder(historyStore))).toEqual({ min: 10, mean: 15, max: 20 });
});

test('only the newest periods stay, and a subject goes with its last day', async () => {
  const { historyStore, recorder, rows } = await setUp();
  for (const day of [0, 1, 2, 3]) await hold(recorder, MIDNIGHT + day * DAY, 61, 1, day ? 'a' : 'gone');
  await historyStore.trim(
    signal,
    [MINUTE, HOUR, DAY].map((step) => ({ step, keep: 2 })),
  );
  expect(await rows()).toHaveLength(6);
  expect(Math.min(...(await rows()).map(({ at }) => at))).toBe(MIDNIGHT + 2 * DAY);
  expect(await historyStore.listKeys()).toEqual(['a']);
});

test('a forgotten subject leaves no rows, and others keep theirs', async () => {
  const { historyStore, recorder, rows } = await setUp();
  await hold(recorder, MIDNIGHT, 60, 10);
  await hold(recorder, MIDNIGHT + 60, 121, 5, 'b');
  await historyStore.forget(['b']);
  expect([await historyStore.purge(signal), await historyStore.purge(signal)]).toEqual([true, false]);
  expect(await rows()).toHaveLength(3);
  expect(await firstDay(recorder)).toEqual({ min: 10, mean: 10, max: 10 });
});
