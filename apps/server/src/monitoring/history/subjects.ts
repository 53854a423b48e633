import { kindIds, kinds } from '@exx/config';
import type { HistoryKpi, HistorySubject, Instance } from '@exx/contract';
import type { SubjectSample } from './recent-samples.ts';
import type { HistoryServices } from './services.ts';

/** The order is that of the stored figures: only append. */
export const KPIS = {
  instance: ['activeWorkers', 'busyWorkers', 'pending'],
  service: ['pending', 'requestRate', 'occupiedShare', 'servers', 'demand'],
  broker: ['clients', 'servers', 'conversations', 'requestRate', 'cpuShare'],
} satisfies Record<HistorySubject['type'], HistoryKpi[]>;

/** Only an address can hold a blank, and it comes last. */
export function historySubjectKey(subject: HistorySubject): string {
  if (subject.type === 'instance') return `instance ${subject.installation} ${subject.id}`;
  return subject.type === 'broker' ? `broker ${subject.broker}` : `service ${subject.broker} ${subject.address}`;
}

type SampleSources = Pick<HistoryServices, 'monitor' | 'brokers' | 'traffic'>;

const BROKER_KINDS = new Set<string>(kindIds.filter((id) => kinds[id].isBroker));

export const instanceFigures = ({ kpis, pending, staleSince }: Instance) =>
  staleSince ? [null, null, null] : [kpis.activeWorkers, kpis.busyWorkers, pending];

/** What holds now, in the order of `KPIS`. Whatever is stale or unread is left out. */
export function* currentSamples({ monitor, brokers, traffic }: SampleSources): Generator<SubjectSample> {
  for (const view of monitor.views()) {
    const { installation, id, broker, address } = view;
    const current = broker && brokers.find(broker)?.current;
    if (BROKER_KINDS.has(view.kind) || !current) continue;
    yield [historySubjectKey({ type: 'instance', installation, id }), instanceFigures(view)];
    // That an expected service has no server is a measurement, not a gap.
    if (address && !current.services.has(address)) {
      yield [historySubjectKey({ type: 'service', broker, address }), [0, null, null, 0, 0]];
    }
  }
  for (const { row, current } of brokers.all()) {
    const broker = row.name;
    const load = traffic.of(broker);
    if (!current || !load) continue;
    const { usage, requestRate, cpu } = load.broker;
    const counts = [usage.clients, usage.servers, usage.conversations].map((each) => each?.used ?? null);
    yield [historySubjectKey({ type: 'broker', broker }), [...counts, requestRate, cpu?.share ?? null]];

    for (const { address, pending, requestRate, occupiedShare, servers } of load.services) {
      const figures = [
        pending,
        requestRate,
        occupiedShare,
        servers,
        pending + (current.workers.get(address)?.busy ?? 0),
      ];
      yield [historySubjectKey({ type: 'service', broker, address }), figures];
    }
  }
}
