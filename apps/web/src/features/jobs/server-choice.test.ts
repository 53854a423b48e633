import { expect, test } from 'vitest';
import { serverChoice } from './server-choice.ts';

const servedBy = (...keys: string[]) => ({
  mustChoose: keys.length > 1,
  workers: {
    proof: 'guess' as const,
    explanation: '',
    groups: keys.map((key) => ({ key, userId: key, hostName: 'zos1', processId: '', servers: 2 })),
  },
});

test('one group needs no choice', () => {
  expect(serverChoice('stop', servedBy('a'), [])).toEqual({
    servers: undefined,
    complete: true,
    leavesSomeRunning: false,
  });
});

test('a stop needs one tick, and a restart all of them', () => {
  expect(serverChoice('stop', servedBy('a', 'b'), []).complete).toBe(false);
  expect(serverChoice('stop', servedBy('a', 'b'), ['b'])).toEqual({
    servers: ['b'],
    complete: true,
    leavesSomeRunning: true,
  });
  expect(serverChoice('restart', servedBy('a', 'b'), ['b']).complete).toBe(false);
  expect(serverChoice('restart', servedBy('a', 'b'), ['b', 'a']).complete).toBe(true);
});

test('when the ticked group leaves, the one that remains is not stopped in its place', () => {
  expect(serverChoice('stop', servedBy('a'), ['b'])).toMatchObject({ servers: [], complete: false });
});
