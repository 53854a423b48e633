import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { PeriodicTask } from './periodic-task.ts';

function taskOf(run) {
  const errors = [];
  const log = { error: ({ err }, message) => errors.push(`${message}: ${err.message}`) };
  return { errors, task: new PeriodicTask({ pauseMs: 1, run, log, failureMessage: 'It failed' }) };
}

test('runs never overlap, and stop waits for the last one', async () => {
  const events = [];
  const { task } = taskOf(async () => {
    events.push('begin');
    await delay(10);
    events.push('end');
  });
  task.start();
  await expect.poll(() => events.length).toBeGreaterThan(4);
  await task.stop();
  const seen = events.join(' ');
  expect(seen).toMatch(/^(begin end ?)+$/);
  await delay(30);
  expect(events.join(' ')).toBe(seen);
});

test('a run that throws is logged, and the next one takes place', async () => {
  let runs = 0;
  const { task, errors } = taskOf(() => {
    if (++runs === 1) throw new Error('no room');
  });
  task.start();
  await expect.poll(() => runs).toBeGreaterThan(1);
  await task.stop();
  expect(errors).toEqual(['It failed: no room']);
});
