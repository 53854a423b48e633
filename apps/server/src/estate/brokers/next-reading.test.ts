import { expect, test } from 'vitest';
import { nextReadingAt } from './next-reading.ts';

const quick = { interval: 1000, began: 5030, took: 20, snapshot: { listMs: 20, waitMs: 10 }, failures: 0 };
const slow = (ms, waitMs) => ({ took: ms, snapshot: { listMs: ms, waitMs } });

test.each([
  ['a single broker is read once in an interval', {}, 6030],
  ['the first reading is at once', { began: -Infinity, took: 0, snapshot: null, turn: 0.5 }, -Infinity],
  ['one of several waits for its turn', { turn: 0.5 }, 5500],
  ['and then keeps to it', { began: 5501, turn: 0.5 }, 6500],
  ['also when its timer was early', { began: 5499, turn: 0.5 }, 6500],
  ['a slow broker rests twice as long as it took', slow(2000, 2000), 11_030],
  ['whatever its turn', { ...slow(2000, 2000), turn: 0.5 }, 11_030],
  ["the console's own time counts once", slow(2000, 0), 9030],
  ['no rest is longer than ten seconds', slow(9000, 9000), 24_030],
  ['failures lengthen the pause up to five seconds', { failures: 99, turn: 0.5 }, 10_050],
])('%s', (_, pace, due) => expect(nextReadingAt({ ...quick, turn: undefined, ...pace })).toBe(due));
