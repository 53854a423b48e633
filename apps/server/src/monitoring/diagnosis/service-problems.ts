import { withoutAttachServers } from '../../estate/brokers/server-record.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Monitor } from '../../estate/monitor/monitor.ts';
import type { DiagnosisContext } from './diagnoser.ts';
import { replicaSlow } from './rules/replica-slow.ts';
import { replicaStuck } from './rules/replica-stuck.ts';
import { type Replica, sum, type WorkerPool } from './rules/rule.ts';
import { isSaturated, saturated } from './rules/saturated.ts';

const WAITING = 5;

function replicaOf(monitor: Monitor, instance: InstanceState): Replica[] {
  const { view, observation } = monitor.live(instance);
  if (view.status !== 'ONLINE' || view.shared) return [];
  const workers = withoutAttachServers(observation.servers);
  // One that waits in the broker, even for its client's next message, is not stuck.
  const atWork = workers.filter((worker) => worker.STATUS !== WAITING);
  return [{ instance, workers: workers.length, silentSeconds: atWork.map((worker) => Number(worker['LAST-ACTIVE'])) }];
}

async function checkPool(
  { detected, limits, unknown, isOpen, peakOf }: DiagnosisContext,
  pool: WorkerPool,
): Promise<void> {
  const { address, poller, replicas, instances, intervals, latest } = pool;
  const place = { broker: poller.row.name, address };
  if (sum(intervals, ({ ms }) => ms) < limits.windowMs / 2) {
    if (latest.pending > 0)
      unknown.push({ text: `${address} has a queue; it has not been measured for long enough to say why.` });
    return;
  }
  const replicaProblems = replicas.flatMap((replica) => {
    const description = replicaStuck(pool, replica, limits) ?? replicaSlow(pool, replica);
    const { instance } = replica;
    return description
      ? [{ ...description, ...place, id: `${description.cause} ${instance.key}`, instances: [instance] }]
      : [];
  });
  detected.push(...replicaProblems);
  // A sick replica explains the queue, and more workers would not cure it.
  const id = `saturated ${place.broker} ${address}`;
  if (replicaProblems.length === 0 && isSaturated(pool, isOpen(id)))
    detected.push({ ...saturated(pool, await peakOf(place)), ...place, id, instances });
}

/** Finds the services that are up and do not keep up, whether or not an instance claims them. */
export async function detectServiceProblems(context: DiagnosisContext): Promise<void> {
  const pools: WorkerPool[] = [];
  const { services, windows, brokerInstances } = context;
  const { brokers, monitor } = services;
  for (const poller of brokers.all()) {
    if (!poller.current) continue;
    for (const [address, intervals] of windows.of(poller)) {
      const latest = intervals.at(-1);
      // Every rule needs a queue, or a peer to compare with.
      if (!latest || intervals.every(({ busy, pending }) => pending === 0 && (busy === 0 || !latest.byReplica)))
        continue;
      const instances = monitor
        .replicas(poller.row.name, address)
        .filter((instance) => monitor.live(instance).view.status === 'ONLINE');
      const replicas = instances.flatMap((instance) => replicaOf(monitor, instance));
      const brokerInstance = brokerInstances.get(poller);
      pools.push({ address, poller, brokerInstance, instances, replicas, intervals, latest });
    }
  }
  await Promise.all(pools.map((pool) => checkPool(context, pool)));
}
