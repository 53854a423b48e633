import type { HistoryKpi, HistorySubject } from '@exx/contract';

/** The order is that of the stored figures: only append. */
export const KPIS = {
  instance: ['activeWorkers', 'busyWorkers', 'pending'],
  service: ['pending', 'requestRate', 'occupiedShare', 'servers', 'demand'],
  broker: ['clients', 'servers', 'conversations', 'requestRate', 'cpuShare'],
} satisfies Record<HistorySubject['type'], HistoryKpi[]>;

/** Only an address can hold a blank, and it comes last. */
export function subjectKey(subject: HistorySubject): string {
  if (subject.type === 'instance') return `instance ${subject.installation} ${subject.id}`;
  return subject.type === 'broker' ? `broker ${subject.broker}` : `service ${subject.broker} ${subject.address}`;
}
