import type { CisRecord } from '@exx/cis';
import { isInternalService, type RequestRates } from '@exx/contract';
import type { Snapshot } from '../brokers/snapshot.ts';
import { CounterWindow } from './counter-window.ts';

export const cpuSecondsOf = (broker: CisRecord) =>
  broker['CPU-USED-IN-SECONDS'] === undefined
    ? undefined
    : Number(broker['CPU-USED-IN-SECONDS']) + Number(broker['CPU-USED-REST-IN-MICROSECONDS']) / 1e6;

export interface MeasuredRates {
  total: RequestRates;
  /** The rates of application services only, so that the console's own polling does not count. */
  services: Map<string, RequestRates>;
  cpuShare: number | null;
}

const ratesOf = (requestRate: number | null, occupiedRate: number | null): RequestRates => ({
  requestRate,
  occupiedShare: requestRate && occupiedRate !== null ? Math.min(1, occupiedRate / requestRate) : null,
});

function totalOf(services: RequestRates[]): RequestRates {
  const known = services.filter(({ requestRate }) => requestRate !== null);
  if (known.length === 0 && services.length > 0) return ratesOf(null, null);
  const sum = (part: (rates: RequestRates) => number) => known.reduce((total, rates) => total + part(rates), 0);
  const unknownShare = known.some(({ requestRate, occupiedShare }) => requestRate && occupiedShare === null);
  return ratesOf(
    sum(({ requestRate }) => requestRate ?? 0),
    unknownShare ? null : sum(({ requestRate, occupiedShare }) => (requestRate ?? 0) * (occupiedShare ?? 0)),
  );
}

/** Turns one broker's counters into rates, reading by reading. */
export class RateMeter {
  #last: { at: number; broker: CisRecord } | undefined;
  #cpu = new CounterWindow();
  #services = new Map<string, { requests: CounterWindow; occupied: CounterWindow }>();

  /** Forgets all earlier readings. */
  reset(): void {
    this.#last = undefined;
    this.#cpu = new CounterWindow();
    this.#services = new Map();
  }

  measure(at: number, { broker, services }: Pick<Snapshot, 'broker' | 'services'>): MeasuredRates {
    if (this.#restarted(at, broker)) this.reset();
    this.#last = { at, broker };
    const cpu = cpuSecondsOf(broker);
    if (cpu !== undefined) this.#cpu.add(at, cpu);

    const former = this.#services;
    this.#services = new Map();
    const rates = new Map<string, RequestRates>();
    for (const [address, service] of services) {
      if (isInternalService(address)) continue;
      const counters = former.get(address) ?? { requests: new CounterWindow(), occupied: new CounterWindow() };
      this.#services.set(address, counters);
      counters.requests.add(at, Number(service['REQ-SUM']));
      counters.occupied.add(at, Number(service['NUM-SERV-OCC']));
      rates.set(address, ratesOf(counters.requests.perSecond, counters.occupied.perSecond));
    }
    return { total: totalOf([...rates.values()]), services: rates, cpuShare: this.#cpu.perSecond };
  }

  /** Whether the broker has restarted, or another broker, whose counters may be higher, has taken over its address. */
  #restarted(at: number, broker: CisRecord): boolean {
    if (!this.#last) return false;
    const elapsed = (at - this.#last.at) / 1000;
    const runtimeIncrease = Number(broker.RUNTIME) - Number(this.#last.broker.RUNTIME);
    // RUNTIME is in whole seconds, and is read a little before the counters.
    return (
      runtimeIncrease < 0 ||
      Math.abs(runtimeIncrease - elapsed) > 2 + elapsed / 2 ||
      Number(broker.RUNTIME) + 1 < elapsed
    );
  }
}
