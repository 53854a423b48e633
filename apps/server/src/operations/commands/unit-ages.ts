import type { CisRecord } from '@exx/cis';
import type { UnitAge } from '@exx/contract';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const HOUR = 3600;
/** Time zones lie whole quarters of an hour apart, from UTC-12 to UTC+14. */
const ZONE = { step: 900, west: -12 * HOUR, east: 14 * HOUR };
const SLACK = 2;

/** C's `ctime` form as seconds, read as if it were UTC. NaN for any other text. */
function wallClock(text: unknown): number {
  const [, month = '', day, time, year] =
    /^\w{3} (\w{3}) +(\d\d?) (\d\d:\d\d:\d\d) (\d{4})$/.exec(String(text).trim()) ?? [];
  const number = String(MONTHS.indexOf(month) + 1).padStart(2, '0');
  return day ? Date.parse(`${year}-${number}-${day.padStart(2, '0')}T${time}Z`) / 1000 : Number.NaN;
}

const keyOf = (unit: CisRecord) => `${unit.UOWID} ${unit['CREATE-TIME'] ?? unit.UWCREATETIME}`;

/**
 * A broker writes creation times without a zone. A unit that appears between two readings gives the zone away;
 * until then an age is a lower bound. Only CREATE-TIME counts: the older UWCREATETIME leaves out downtimes.
 */
export class UnitAges {
  #firstSeen = new Map<string, number>();
  #now: number | undefined;
  #readFrom: number | undefined;
  #offset: number | undefined;
  #newest = -Infinity;

  /** `from` and `now` are the broker's clock in Unix seconds, before and after the units were read. */
  observe(units: CisRecord[], from: number, now: number): void {
    const firstSeen = new Map<string, number>();
    this.#newest = -Infinity;
    for (const unit of units) {
      const created = wallClock(unit['CREATE-TIME']);
      const known = this.#firstSeen.get(keyOf(unit));
      firstSeen.set(keyOf(unit), known ?? now);
      if (created > this.#newest) this.#newest = created;
    }
    // Only the newest can teach: older ones also appear when a store is connected.
    const isNew = units.some(
      (unit) => wallClock(unit['CREATE-TIME']) === this.#newest && !this.#firstSeen.has(keyOf(unit)),
    );
    if (isNew && this.#readFrom !== undefined) this.#learn(this.#readFrom, now);
    this.#firstSeen = firstSeen;
    this.#readFrom = from;
    this.#now = now;
  }

  ageOf(unit: CisRecord): UnitAge {
    const now = this.#now ?? 0;
    const created = wallClock(unit['CREATE-TIME']);
    const watched = now - (this.#firstSeen.get(keyOf(unit)) ?? now);
    const exact = now - (created - (this.#offset ?? Number.NaN));
    if (exact >= watched - SLACK) return { seconds: Math.max(0, exact), atLeast: false };
    // Summer time may have begun between two units.
    const apart = this.#newest - created;
    const bounds = [watched, apart < HOUR ? apart : apart - HOUR, now - (created - ZONE.west)];
    return { seconds: Math.max(0, ...bounds.filter(Number.isFinite)), atLeast: true };
  }

  #learn(from: number, to: number): void {
    if (to - from > ZONE.step / 3) return;
    const offset = Math.round((this.#newest - to) / ZONE.step) * ZONE.step;
    const created = this.#newest - offset;
    const fits = created >= from - SLACK && created <= to + SLACK && offset >= ZONE.west && offset <= ZONE.east;
    if (fits) this.#offset = offset;
  }
}
