import { staleSinceOf } from '../../brokers/broker-view.ts';
import { countWorkers } from '../../brokers/server-record.ts';
import type { InstanceState } from '../../instances/instance-state.ts';
import type { Observation } from '../../ownership/observer.ts';
import { alertLevel } from './alert-level.ts';

export function serverFigures(
  { address, margins, managed, settings }: InstanceState,
  { poller, servers, doubt }: Observation,
) {
  const { active, busy } = countWorkers(servers);
  // An old reading is worth showing only if it saw this instance; otherwise it would pass for a zero.
  const known = poller?.current ? !doubt : servers.length > 0;
  const service = poller?.snapshot?.services.get(address ?? '');
  const judged = poller?.current && servers.length > 0;
  return {
    kpis: { activeWorkers: known ? active : null, busyWorkers: known ? busy : null },
    pending: known ? Number(service?.['NUM-PEND'] ?? 0) : null,
    staleSince: known && poller ? staleSinceOf(poller) : null,
    brokerKpis: null,
    brokerMargins: null,
    // A config member need not be what an observed server runs with.
    workerMaximum: managed ? (settings?.workers.max ?? null) : null,
    alert: judged
      ? alertLevel([
          [active, margins.activeWorkers],
          [busy, margins.busyWorkers],
        ])
      : null,
  };
}
