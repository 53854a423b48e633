import { CisError, type CisRecord, type ObjectType } from '@exx/cis';
import type { ObjectStatus } from '@exx/contract';
import { Refusal } from '../../platform/errors/refusal.ts';
import { brokerErrorOf } from '../brokers/connection.ts';
import type { Poller } from '../brokers/poller.ts';
import type { Snapshot } from '../brokers/snapshot.ts';

export interface ObjectReading {
  items: CisRecord[];
  /** When the reading began, in Unix milliseconds. */
  at: number;
  stale: boolean;
}

export interface FeedState {
  /** Null before the first reading, and when the broker's records cannot be decoded. */
  reading: ObjectReading | null;
  error: ObjectStatus['error'];
  /** Whether this broker has sent a record of the expected size. */
  sizeMatched: boolean;
}

const snapshotRecords: Partial<Record<ObjectType, (snapshot: Snapshot) => CisRecord[]>> = {
  BROKER: ({ broker }) => [broker],
  SERVER: ({ servers }) => servers,
  SERVICE: ({ services }) => [...services.values()],
};

/** Polls come a little early or late, so a type is due after this fraction of the interval and does not skip a poll. */
const DUE_FRACTION = 0.8;
const EMPTY_STATE: FeedState = { reading: null, error: null, sizeMatched: false };
const REMOVED = 'The broker has been removed from the console.';

function errorOf(error: unknown): NonNullable<FeedState['error']> {
  const kind = error instanceof CisError ? error.kind : null;
  return { kind: kind === 'layout' || kind === 'unsupported' ? kind : 'unreadable', ...brokerErrorOf(error) };
}

/** One object type of one broker. While watched, it is read in step with the broker's poller. */
export class ObjectFeed {
  readonly #type: ObjectType;
  readonly #findPoller: () => Poller | undefined;
  readonly #listeners = new Set<(state: FeedState) => void>();
  #state = EMPTY_STATE;
  #brokerId: string | undefined;
  #lastRequest: { poller: Poller; reading: Promise<ObjectReading>; dueAt: number } | undefined;

  constructor(type: ObjectType, findPoller: () => Poller | undefined) {
    this.#type = type;
    this.#findPoller = findPoller;
  }

  async read(): Promise<ObjectReading> {
    const poller = this.#poller();
    if (!poller) throw new Refusal(404, 'not-found', REMOVED);
    return this.#fromSnapshot(poller) ?? this.#readFromBroker(poller);
  }

  watch(listener: (state: FeedState) => void): () => void {
    this.#listeners.add(listener);
    const before = this.#state;
    this.advance();
    if (this.#state === before) listener(before);
    return () => {
      this.#listeners.delete(listener);
      this.#dropIfUnwatched();
    };
  }

  advance(): void {
    if (this.#listeners.size === 0) {
      this.#dropIfUnwatched();
      return;
    }
    const poller = this.#poller();
    if (!poller) {
      this.#fail({ kind: 'unreadable', code: null, message: REMOVED });
      return;
    }
    const known = this.#fromSnapshot(poller);
    const { reading } = this.#state;
    // A broker that is down is left to its poller, which backs off.
    if (poller.error && !poller.undecodable) this.#fail({ kind: 'unreadable', ...poller.error }, known ?? reading);
    else if (known) this.#succeed(known);
    else {
      if (poller.overdue && reading) this.#publish({ reading: { ...reading, stale: true } });
      if (!snapshotRecords[this.#type] || poller.undecodable) void this.#readFromBroker(poller);
    }
  }

  #poller(): Poller | undefined {
    const poller = this.#findPoller();
    poller?.markWatched();
    if (poller?.row.brokerId !== this.#brokerId) this.#state = { ...EMPTY_STATE };
    this.#brokerId = poller?.row.brokerId;
    return poller;
  }

  /**
   * Takes the records from the poller's snapshot. If one of the polled types cannot be decoded, there is no new
   * snapshot, and each type is read on its own.
   */
  #fromSnapshot({ snapshot, current, undecodable }: Poller): ObjectReading | null {
    const pick = snapshotRecords[this.#type];
    return pick && snapshot && !undecodable ? { items: pick(snapshot), at: snapshot.at, stale: !current } : null;
  }

  #readFromBroker(poller: Poller): Promise<ObjectReading> {
    if (this.#lastRequest?.poller === poller && performance.now() < this.#lastRequest.dueAt)
      return this.#lastRequest.reading;
    const [at, began] = [Date.now(), performance.now()];
    const reading = poller.use((client) => client.info(this.#type)).then(({ items }) => ({ items, at, stale: false }));
    const last = { poller, reading, dueAt: Number.POSITIVE_INFINITY };
    this.#lastRequest = last;
    const settled = () => {
      // After a slow reading, pause for twice the time that it took.
      last.dueAt = began + Math.max(DUE_FRACTION * poller.row.pollWatchedMs, 3 * (performance.now() - began));
      return this.#findPoller() === poller;
    };
    reading.then(
      (result) => settled() && this.#succeed(result),
      (error: unknown) => settled() && this.#fail(errorOf(error)),
    );
    return reading;
  }

  #succeed(reading: ObjectReading): void {
    this.#publish({ reading, error: null, sizeMatched: this.#state.sizeMatched || reading.items.length > 0 });
  }

  #fail(error: NonNullable<FeedState['error']>, last = this.#state.reading): void {
    if (error.kind === 'unreadable') this.#publish({ error, reading: last && { ...last, stale: true } });
    else this.#publish({ error, reading: null, sizeMatched: false });
  }

  #publish(changes: Partial<FeedState>): void {
    this.#state = { ...this.#state, ...changes };
    for (const listener of this.#listeners) listener(this.#state);
  }

  /** Drops the records once nobody watches them, because they would go out of date and can be many. */
  #dropIfUnwatched(): void {
    if (this.#listeners.size > 0 || performance.now() < (this.#lastRequest?.dueAt ?? 0)) return;
    this.#state = { ...EMPTY_STATE, sizeMatched: this.#state.sizeMatched };
    this.#lastRequest = undefined;
  }
}
