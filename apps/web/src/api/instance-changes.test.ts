import { expect, test } from 'vitest';
import { applyInstanceChanges } from './instance-changes.ts';

const none = { at: 0, added: [], changed: [], removed: [] };
const local = { installation: 'local', id: 'A', status: 'ONLINE', pending: 4 };
const remote = { installation: 'remote', id: 'A', status: 'ONLINE', pending: 1 };

test('a change touches only its own fields, and only the instance in its own installation', () => {
  const after = applyInstanceChanges([local, remote], {
    ...none,
    changed: [{ installation: 'local', id: 'A', pending: null }],
  });
  expect(after[0]).toEqual({ installation: 'local', id: 'A', status: 'ONLINE', pending: null });
  expect(after[1]).toBe(remote);
});

test('adding a known instance does not double it, and a change to a removed one does not bring it back', () => {
  const changes = { ...none, added: [local], removed: [remote], changed: [{ ...remote, pending: 9 }] };
  expect(applyInstanceChanges([local, remote], changes)).toEqual([local]);
});
