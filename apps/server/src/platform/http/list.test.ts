import { expect, test } from 'vitest';
import { cachedList, jsonOf, list } from './list.ts';

test('a steady list reads like any other, whichever of its items were sent before', () => {
  const [a, b, c] = [{ name: 'Zürich "1"' }, { kpis: { busy: null } }, {}];
  for (const items of [[], [a], [a, b], [b, a, c], [c]]) {
    expect(String(jsonOf(cachedList(items)))).toBe(JSON.stringify(list(items)));
  }
});
