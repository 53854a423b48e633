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
  // A stale reading is shown only if it saw this instance's servers. Otherwise it would look like a real zero.
  const known = poller?.current ? !doubt : servers.length > 0;
  const service = poller?.snapshot?.services.get(address ?? '');
  const canAlert = poller?.current && servers.length > 0;
  return {
    kpis: { activeWorkers: known ? active : null, busyWorkers: known ? busy : null },
    pending: known ? Number(service?.['NUM-PEND'] ?? 0) : null,
    staleSince: known && poller ? staleSinceOf(poller) : null,
    brokerKpis: null,
    brokerMargins: null,
    // An observed server may run with other settings than its config member has, so its maximum is unknown.
    workerMaximum: managed ? (settings?.workers.max ?? null) : null,
    alert: canAlert
      ? alertLevel([
          [active, margins.activeWorkers],
          [busy, margins.busyWorkers],
        ])
      : null,
  };
}
