import { expect, it } from 'vitest';
import { ViewerBacklog } from './backlog.ts';

function drain(backlog) {
  const items = [];
  while (!backlog.empty) items.push(...backlog.takeFrame());
  return items;
}

const kibibyte = (n, fileId = 'a') =>
  ({ type: 'lines', start: n * 1024, end: (n + 1) * 1024, fileId, lines: ['x'.repeat(1023)] }) as const;

it('holds at most 4 MiB of 100, and accounts for the rest in one note', () => {
  const backlog = new ViewerBacklog();
  for (let n = 0; n < 102_400; n++) backlog.add(kibibyte(n));
  const [note, ...kept] = drain(backlog);
  expect(kept.length).toBeLessThanOrEqual(4096);
  expect(note).toEqual({ type: 'skipped', start: 0, end: kept[0].start, fileId: 'a', count: 102_400 - kept.length });
});

it('stays bounded through any number of rotations', () => {
  const backlog = new ViewerBacklog();
  for (let n = 0; n < 10_000; n++) {
    backlog.add({ type: 'reset' });
    backlog.add(kibibyte(0, String(n)));
  }
  const items = drain(backlog);
  expect(items.length).toBeLessThan(7000);
  expect([items[0].type, items.at(-1).fileId]).toEqual(['reset', '9999']);
});
