import { Refusal } from '../../platform/errors/refusal.ts';
import type { ReadLog } from './read-page.ts';
import { fromLocalTime } from './time-zone.ts';

const TIMESTAMP = /^(?:\[|ETB[DEMW]\d{4} )?(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)(?:[.,](\d+))?(Z|[+-]\d\d:?\d\d)?/;
/** How far back a line's timestamp is looked for: a little at first, since most lines have their own. */
const LOOK_BACK_BYTES = [2048, 64 * 1024, 1024 * 1024];

/** The timestamp that a line begins with. Without a zone it is in its host's time, as Java servers write it. */
export function timeOf(line: string, hostZone?: string): number | null {
  const [, day, clock, fraction = '', zone = ''] = TIMESTAMP.exec(line) ?? [];
  const time =
    day && Date.parse(`${day}T${clock}.${fraction.padEnd(3, '0').slice(0, 3)}${zone || (hostZone ? 'Z' : '')}`);
  if (!time) return null;
  return hostZone && !zone ? fromLocalTime(time, hostZone) : time;
}

/** Returns the last line boundary up to `before`, and the last timestamp before that boundary. */
async function timeBefore(read: ReadLog, hostZone?: string, before?: number) {
  let end = 0;
  for (const maxBytes of LOOK_BACK_BYTES) {
    const chunk = await read({ before, maxBytes });
    end ||= chunk.end;
    const stamped = chunk.lines.findLast((line) => timeOf(line) !== null);
    if (stamped) return { end, time: timeOf(stamped, hostZone) };
    before = chunk.start;
  }
  return { end, time: null };
}

/** Finds by binary search the offset of the first line at or after the time `wanted`. Returns null if all are older. */
export async function offsetOfTime(read: ReadLog, wanted: number, hostZone?: string): Promise<number | null> {
  const last = await timeBefore(read, hostZone);
  if (last.time === null && last.end > 0) {
    throw new Refusal(422, 'no-timestamps', 'The last lines of this log have no timestamps, so no time can be found.');
  }
  if (last.time === null || last.time < wanted) return null;
  let [low, high] = [0, last.end];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    const { end, time } = await timeBefore(read, hostZone, middle);
    if (time !== null && time >= wanted) high = end;
    else low = Math.max(middle, (await read({ after: end, maxBytes: 1 })).end - 1);
  }
  return (await read({ before: high, maxBytes: 1 })).start;
}
