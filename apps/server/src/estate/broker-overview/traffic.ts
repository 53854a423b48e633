import { EventEmitter } from 'node:events';
import type { Brokers } from '../brokers/brokers.ts';
import type { Poller } from '../brokers/poller.ts';
import type { Snapshot } from '../brokers/snapshot.ts';
import { type LoadSummary, loadOf } from './load.ts';
import { RateMeter } from './rate-meter.ts';

/** Computes each broker's rates and resource usage once per reading. Emits `changed` after a failed reading too. */
export class Traffic extends EventEmitter<{ changed: [name: string] }> {
  readonly #brokers = new Map<string, { meter: RateMeter; snapshot: Snapshot; load: LoadSummary }>();

  constructor(brokers: Brokers) {
    super();
    brokers.on('changed', (name) => {
      this.#update(name, brokers.find(name));
      this.emit('changed', name);
    });
  }

  /** The load at the last successful reading. The poller's `current` says whether that reading is still fresh. */
  of(name: string): LoadSummary | undefined {
    return this.#brokers.get(name)?.load;
  }

  #update(name: string, poller: Poller | undefined): void {
    const snapshot = poller?.snapshot;
    if (!snapshot) return void this.#brokers.delete(name);
    const former = this.#brokers.get(name);
    // An average over an outage is not the present rate.
    if (poller.state !== 'online') former?.meter.reset();
    if (former?.snapshot === snapshot) return;
    const meter = former?.meter ?? new RateMeter();
    // Use the time at which the reading ended: the counters are read last, so a stall before them would otherwise look
    // like a burst.
    const load = loadOf(snapshot, meter.measure(performance.now(), snapshot));
    this.#brokers.set(name, { meter, snapshot, load });
  }
}
