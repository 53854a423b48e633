import { channel } from 'node:diagnostics_channel';
import { type CisClient, type CisCommand, CisError } from '@exx/cis';
import type { Broker } from '@exx/contract';
import { Refusal } from '../../platform/errors/refusal.ts';
import { AgentUnreachable } from './agent-transport.ts';
import type { BrokerRow } from './broker-store.ts';
import { brokerErrorOf } from './connection.ts';
import { nextReadingAt } from './next-reading.ts';
import { ServiceMap } from './service-map.ts';
import { readSnapshot, type Snapshot } from './snapshot.ts';

/** A reading that takes longer leaves the last figures stale, long before its time-out. */
const OVERDUE_MS = 3000;
const GLANCE_MS = 15_000;

/** Lets a profiler or benchmark see when each reading ends. */
const readings = channel('exxc:reading');

export interface PollerOwner {
  /** Whether somebody is looking at all brokers. */
  isWatched(): boolean;
  turnOf(poller: Poller): number | undefined;
  changed(poller: Poller): void;
  refused(poller: Poller): void;
}

/** The one reader of a broker, however many people watch. */
export class Poller {
  readonly row: BrokerRow;
  /** The last good reading. It stays after a failure; `current` says whether it still holds. */
  snapshot: Snapshot | null;
  state: Broker['state'] = 'connecting';
  error: Broker['error'] = null;
  /** The broker answers, but the last reading held a record that could not be decoded. */
  undecodable = false;
  /** The agent's host, if the last reading failed on the way to it. */
  unreachableHost: string | null = null;

  readonly #client: CisClient;
  readonly #owner: PollerOwner;
  readonly #map = new ServiceMap();
  #timer: NodeJS.Timeout | undefined;
  #reading: Promise<void> | undefined;
  #last = { began: -Infinity, took: 0 };
  #failures = 0;
  #glancedAt = -Infinity;
  #overdue = false;
  #closed = false;

  constructor(row: BrokerRow, client: CisClient, owner: PollerOwner, snapshot: Snapshot | null) {
    this.row = row;
    this.snapshot = snapshot;
    this.#client = client;
    this.#owner = owner;
    if (row.refusal !== null) {
      this.state = 'refused';
      this.error = JSON.parse(row.refusal);
    }
    this.schedule();
  }

  get current(): Snapshot | null {
    return this.state === 'online' && !this.#overdue ? this.snapshot : null;
  }

  get overdue(): boolean {
    return this.#overdue;
  }

  /** Counts a caller without a socket as watching, for a while. */
  markWatched(): void {
    const wasWatched = this.#isWatched();
    this.#glancedAt = performance.now();
    if (!wasWatched) this.schedule();
  }

  /** Resolves after a reading that began after this call; concurrent callers share it. */
  async refresh(): Promise<Snapshot | null> {
    await this.#reading;
    await this.#read();
    return this.current;
  }

  /** All other traffic goes through here, so that refused credentials are never sent again. */
  async use<Result>(work: (client: CisClient) => Promise<Result>): Promise<Result> {
    if (this.state === 'refused') {
      throw new Refusal(
        502,
        'broker-authentication',
        `${this.row.name} refused the credentials. ${this.error?.message}`,
      );
    }
    try {
      return await work(this.#client);
    } catch (error) {
      if (error instanceof CisError && error.kind === 'authentication' && !this.#closed) {
        this.state = 'refused';
        this.error = brokerErrorOf(error);
        this.#owner.refused(this);
      }
      throw error;
    }
  }

  assertWritable(): void {
    if (this.row.readOnly) {
      throw new Refusal(409, 'read-only', `${this.row.name} is marked read-only, so the console sends it no command.`);
    }
  }

  /** Every command passes here. */
  async command(command: CisCommand): Promise<void> {
    this.assertWritable();
    await this.use((client) => client.command(command));
  }

  schedule(): void {
    clearTimeout(this.#timer);
    if (this.#closed || this.#reading || this.state === 'refused') return;
    const due = nextReadingAt({
      ...this.#last,
      interval: this.#isWatched() ? this.row.pollWatchedMs : this.row.pollIdleMs,
      snapshot: this.snapshot,
      failures: this.#failures,
      turn: this.#owner.turnOf(this),
    });
    this.#timer = setTimeout(() => void this.#read(), Math.max(0, due - performance.now()));
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    await this.#client.close();
  }

  #isWatched(): boolean {
    return this.#owner.isWatched() || performance.now() - this.#glancedAt < GLANCE_MS;
  }

  async #read(): Promise<void> {
    if (this.#closed || this.state === 'refused') return;
    this.#reading ??= this.#poll().finally(() => {
      this.#reading = undefined;
      this.schedule();
    });
    await this.#reading;
  }

  async #poll(): Promise<void> {
    clearTimeout(this.#timer);
    const began = performance.now();
    const watchdog = setTimeout(() => {
      this.#overdue = true;
      if (!this.#closed) this.#owner.changed(this);
    }, OVERDUE_MS);
    try {
      this.snapshot = await this.use((client) => readSnapshot(client, this.#map));
      this.state = 'online';
      this.error = null;
      this.#failures = 0;
      this.undecodable = false;
      this.unreachableHost = null;
    } catch (error) {
      this.#failures++;
      this.undecodable = error instanceof CisError && error.kind === 'layout';
      this.unreachableHost = error instanceof AgentUnreachable ? this.row.agent : null;
      if (this.state !== 'refused') {
        this.state = 'unreadable';
        this.error = brokerErrorOf(error);
      }
    }
    clearTimeout(watchdog);
    this.#overdue = false;
    this.#last = { began, took: performance.now() - began };
    readings.publish({ broker: this.row.name, ms: this.#last.took });
    if (!this.#closed) this.#owner.changed(this);
  }
}
