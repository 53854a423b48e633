import type { CisRecord } from '@exx/cis';
import type { UnitAge } from '@exx/contract';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const HOUR = 3600;
/** Time zones lie whole quarters of an hour apart, from UTC-12 to UTC+14. */
const ZONE = { step: 900, west: -12 * HOUR, east: 14 * HOUR };
const TOLERANCE_SECONDS = 2;

/** Parses C's `ctime` format into Unix seconds, as if the time were UTC. Returns NaN for any other text. */
function parseCtime(text: unknown): number {
  const [, month = '', day, time, year] =
    /^\w{3} (\w{3}) +(\d\d?) (\d\d:\d\d:\d\d) (\d{4})$/.exec(String(text).trim()) ?? [];
  const number = String(MONTHS.indexOf(month) + 1).padStart(2, '0');
  return day ? Date.parse(`${year}-${number}-${day.padStart(2, '0')}T${time}Z`) / 1000 : Number.NaN;
}

const unitKey = (unit: CisRecord) => `${unit.UOWID} ${unit['CREATE-TIME'] ?? unit.UWCREATETIME}`;

/**
 * Works out the ages of units of work. A broker writes creation times without a time zone, so the zone is inferred from
 * a unit that appears between two readings. Until then, an age is a lower bound. Only CREATE-TIME is used, because the
 * older UWCREATETIME leaves out downtimes.
 */
export class UnitAges {
  #firstSeen = new Map<string, number>();
  #now: number | undefined;
  #readFrom: number | undefined;
  #zoneOffset: number | undefined;
  #newestCreated = -Infinity;

  /** `from` and `now` are the broker's clock in Unix seconds, before and after the units were read. */
  observe(units: CisRecord[], from: number, now: number): void {
    const firstSeen = new Map<string, number>();
    this.#newestCreated = -Infinity;
    for (const unit of units) {
      const created = parseCtime(unit['CREATE-TIME']);
      const known = this.#firstSeen.get(unitKey(unit));
      firstSeen.set(unitKey(unit), known ?? now);
      if (created > this.#newestCreated) this.#newestCreated = created;
    }
    // Only the newest unit can reveal the zone, because old units also appear when a store is connected.
    const isNew = units.some(
      (unit) => parseCtime(unit['CREATE-TIME']) === this.#newestCreated && !this.#firstSeen.has(unitKey(unit)),
    );
    if (isNew && this.#readFrom !== undefined) this.#inferZoneOffset(this.#readFrom, now);
    this.#firstSeen = firstSeen;
    this.#readFrom = from;
    this.#now = now;
  }

  ageOf(unit: CisRecord): UnitAge {
    const now = this.#now ?? 0;
    const created = parseCtime(unit['CREATE-TIME']);
    const secondsSinceFirstSeen = now - (this.#firstSeen.get(unitKey(unit)) ?? now);
    const exact = now - (created - (this.#zoneOffset ?? Number.NaN));
    if (exact >= secondsSinceFirstSeen - TOLERANCE_SECONDS) return { seconds: Math.max(0, exact), atLeast: false };
    // Summer time may have begun between two units.
    const secondsBeforeNewest = this.#newestCreated - created;
    const bounds = [
      secondsSinceFirstSeen,
      secondsBeforeNewest < HOUR ? secondsBeforeNewest : secondsBeforeNewest - HOUR,
      now - (created - ZONE.west),
    ];
    return { seconds: Math.max(0, ...bounds.filter(Number.isFinite)), atLeast: true };
  }

  #inferZoneOffset(from: number, to: number): void {
    if (to - from > ZONE.step / 3) return;
    const offset = Math.round((this.#newestCreated - to) / ZONE.step) * ZONE.step;
    const created = this.#newestCreated - offset;
    const fits =
      created >= from - TOLERANCE_SECONDS &&
      created <= to + TOLERANCE_SECONDS &&
      offset >= ZONE.west &&
      offset <= ZONE.east;
    if (fits) this.#zoneOffset = offset;
  }
}
