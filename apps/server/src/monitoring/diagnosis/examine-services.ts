import { withoutAttachServers } from '../../estate/brokers/server-record.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Monitor } from '../../estate/monitor/monitor.ts';
import type { Examination } from './diagnoser.ts';
import { type Pool, type Replica, sum } from './rules/finding.ts';
import { replicaSlow } from './rules/replica-slow.ts';
import { replicaStuck } from './rules/replica-stuck.ts';
import { isSaturated, saturated } from './rules/saturated.ts';

const WAITING = 5;

function replicaOf(monitor: Monitor, instance: InstanceState): Replica[] {
  const { view, observation } = monitor.live(instance);
  if (view.status !== 'ONLINE' || view.shared) return [];
  const workers = withoutAttachServers(observation.servers);
  // One that waits in the broker, even for its client's next message, is not stuck.
  const atWork = workers.filter((worker) => worker.STATUS !== WAITING);
  return [
    { entry: instance, workers: workers.length, silentSeconds: atWork.map((worker) => Number(worker['LAST-ACTIVE'])) },
  ];
}

async function examinePool({ findings, limits, unknown, isOpen, peakOf }: Examination, pool: Pool): Promise<void> {
  const { address, poller, replicas, entries, steps, now } = pool;
  const place = { broker: poller.row.name, address };
  if (sum(steps, ({ ms }) => ms) < limits.windowMs / 2) {
    if (now.pending > 0)
      unknown.push({ text: `${address} has a queue; it has not been measured for long enough to say why.` });
    return;
  }
  const sick = replicas.flatMap((replica) => {
    const verdict = replicaStuck(pool, replica, limits) ?? replicaSlow(pool, replica);
    const { entry } = replica;
    return verdict ? [{ ...verdict, ...place, id: `${verdict.cause} ${entry.key}`, entries: [entry] }] : [];
  });
  findings.push(...sick);
  // A sick replica explains the queue, and more workers would not cure it.
  const id = `saturated ${place.broker} ${address}`;
  if (sick.length === 0 && isSaturated(pool, isOpen(id)))
    findings.push({ ...saturated(pool, await peakOf(place)), ...place, id, entries });
}

/** Finds the services that are up and do not keep up, whether or not an instance claims them. */
export async function examineServices(examination: Examination): Promise<void> {
  const pools: Pool[] = [];
  const { services, windows, brokerEntries } = examination;
  const { brokers, monitor } = services;
  for (const poller of brokers.all()) {
    if (!poller.current) continue;
    for (const [address, steps] of windows.of(poller)) {
      const now = steps.at(-1);
      // Every rule needs a queue, or a peer to compare with.
      if (!now || steps.every(({ busy, pending }) => pending === 0 && (busy === 0 || !now.byReplica))) continue;
      const instances = monitor
        .replicas(poller.row.name, address)
        .filter((instance) => monitor.live(instance).view.status === 'ONLINE');
      const replicas = instances.flatMap((instance) => replicaOf(monitor, instance));
      const brokerEntry = brokerEntries.get(poller);
      pools.push({ address, poller, brokerEntry, entries: instances, replicas, steps, now });
    }
  }
  await Promise.all(pools.map((pool) => examinePool(examination, pool)));
}
