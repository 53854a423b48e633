import { type ProblemDescription, type Replica, restartRemedy, settingRemedy, sum, type WorkerPool } from './rule.ts';
import { workerMaximum } from './worker-maximum.ts';

/** Of the time with a queue, and of the requests that found no server. It ends lower than it begins, so it does not flap. */
const SHARE = { begins: 0.5, ends: 0.25 };

export function isSaturated({ intervals }: WorkerPool, already: boolean): boolean {
  const least = already ? SHARE.ends : SHARE.begins;
  const queuedMs = sum(intervals, ({ pending, busy, workers, ms }) => (pending > 0 && busy >= workers ? ms : 0));
  return (
    queuedMs >= least * sum(intervals, ({ ms }) => ms) &&
    sum(intervals, ({ occupied }) => occupied) >= least * sum(intervals, ({ requests }) => requests)
  );
}

/** `pastPeak` is the highest demand in the history of the last 24 hours. */
export function saturated(pool: WorkerPool, pastPeak: number | null): ProblemDescription {
  const { address, poller, brokerInstance, replicas, instances, intervals, latest } = pool;
  const [requests, occupied] = [
    sum(intervals, (interval) => interval.requests),
    sum(intervals, (interval) => interval.occupied),
  ];
  const peak = Math.max(pastPeak ?? 0, ...intervals.map(({ busy, pending }) => busy + pending));
  const maximumOf = ({ instance, workers }: Replica) =>
    instance.managed ? (instance.settings?.workers.max ?? workers) : workers;
  const target = replicas.find(({ instance }) => instance.managed);
  const rest = replicas.filter((replica) => replica !== target);
  const own = target ? maximumOf(target) : latest.workers;
  const { maximum, limited, arithmetic } = workerMaximum({
    peak,
    own,
    others: target ? latest.workers - sum(replicas, ({ workers }) => workers) + sum(rest, maximumOf) : 0,
    attachServers: (poller.snapshot?.serversByAddress.get(address)?.length ?? latest.workers) - latest.workers,
    limit: Number(poller.snapshot?.services.get(address)?.['NUM-SERVER'] ?? 0),
  });
  const instance = target?.instance;
  const saved = instance?.config?.settings.workers.max ?? own;
  const advice =
    saved > own
      ? `A maximum of ${saved} is saved, and takes effect at the next restart.`
      : maximum > own
        ? `Raise the workers of ${instance?.row.name ?? 'the service'} from ${own} to ${maximum}, if its back end can take that.`
        : limited
          ? "The broker's SERVER-LIMIT allows no more workers: raise that first."
          : 'The worker maximum is high enough: see in the log why no more workers start.';
  const seconds = Math.round(sum(intervals, ({ ms }) => ms) / 1000);
  return {
    cause: 'saturated',
    severity: 'warning',
    title: `${(instances.length === 1 && instances[0]?.row.name) || address} is saturated`,
    explanation: `Requests wait because every worker is occupied. ${advice}`,
    evidence: {
      'Pending conversations': `${latest.pending}, with ${latest.busy} of ${latest.workers} workers busy at this moment`,
      'Found all servers occupied':
        requests > 0 &&
        `${Math.round(100 * Math.min(1, occupied / requests))}% of ${requests} requests in ${seconds} s`,
      'Peak demand': `${peak} in work or waiting at once, in the last 24 hours`,
      'Suggested worker maximum': `${maximum > own ? maximum : `${own}, as it is`} (${arithmetic})`,
    },
    remedies: [
      ...(instance && saved > own ? [restartRemedy(instance)] : []),
      ...settingRemedy(instance, 'SERVER', 'Open the worker setting'),
      ...(limited ? settingRemedy(brokerInstance, 'SERVICES', 'Open SERVER-LIMIT') : []),
      { type: 'broker', broker: poller.row.name },
    ],
  };
}
