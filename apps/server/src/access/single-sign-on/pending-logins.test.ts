import { expect, test } from 'vitest';
import { PendingLogins } from './pending-logins.ts';

const login = (state, address = 'desk') => ({
  state,
  address,
  browser: 'b',
  nonce: '',
  verifier: '',
  redirectUri: '',
  next: undefined,
});

test('a login lasts ten minutes', () => {
  const logins = new PendingLogins();
  for (const state of ['quick', 'slow']) logins.add(login(state), 0);
  expect(logins.take('quick', 'b', 599_999)?.state).toBe('quick');
  expect(logins.take('slow', 'b', 600_000)).toBeNull();
});

test('a flood from one address pushes out only its own logins', () => {
  const logins = new PendingLogins();
  logins.add(login('patient'));
  for (let n = 0; n < 6000; n++) logins.add(login(`${n}`, 'flood'));
  expect(['patient', '5899', '5900'].map((state) => logins.take(state, 'b') !== null)).toEqual([true, false, true]);
});

test('at most 5,000 logins are kept', () => {
  const logins = new PendingLogins();
  for (let n = 0; n <= 5000; n++) logins.add(login(`${n}`, `${n}`));
  expect(['0', '1'].map((state) => logins.take(state, 'b') !== null)).toEqual([false, true]);
});
