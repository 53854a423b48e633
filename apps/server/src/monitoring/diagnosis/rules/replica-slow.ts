import { type ProblemDescription, type Replica, restartRemedy, sum, type WorkerPool } from './rule.ts';
import type { ServiceInterval, WorkerActivity } from './service-windows.ts';

const SLOW_SHARE = 1 / 3;
/** With fewer requests to expect of it, a shortfall may be chance. */
const MIN_EXPECTED_REQUESTS = 12;
/** A replica that idles serves little because the broker hands it little. */
const BUSY_SHARE = 0.5;

function totalActivity(intervals: ServiceInterval[], replicas: Replica[]) {
  const total = (part: (work: WorkerActivity, seconds: number) => number) =>
    sum(intervals, ({ byReplica, ms }) =>
      sum(replicas, ({ instance }) => {
        const work = byReplica?.get(instance);
        return work ? part(work, ms / 1000) : 0;
      }),
    );
  return {
    requests: total(({ requests }) => requests),
    workerSeconds: total(({ workers }, seconds) => workers * seconds),
    busySeconds: total(({ busy }, seconds) => busy * seconds),
  };
}

export function replicaSlow({ intervals, replicas }: WorkerPool, replica: Replica): ProblemDescription | undefined {
  const others = replicas.filter((other) => other !== replica);
  if (others.length === 0) return undefined;
  const own = totalActivity(intervals, [replica]);
  if (own.busySeconds < BUSY_SHARE * own.workerSeconds) return undefined;
  const peers = totalActivity(intervals, others);
  const expected = peers.workerSeconds && (peers.requests / peers.workerSeconds) * own.workerSeconds;
  if (expected < MIN_EXPECTED_REQUESTS || own.requests >= SLOW_SHARE * expected) return undefined;
  const rate = ({ requests, workerSeconds }: typeof own) =>
    `${((60 * requests) / workerSeconds).toFixed(1)} requests a minute per worker`;
  return {
    cause: 'replica-slow',
    severity: 'warning',
    title: `${replica.instance.row.name} serves far less than its peers`,
    explanation:
      'Its workers are busy but finish little. Look at its host, its trace level and its way to the back end.',
    evidence: {
      'It takes': rate(own),
      'Its peers take': `${rate(peers)} (${others.map(({ instance }) => instance.row.name).join(', ')})`,
      'Its workers are busy': `${Math.round((100 * own.busySeconds) / own.workerSeconds)}% of the time`,
    },
    remedies: [restartRemedy(replica.instance)],
  };
}
