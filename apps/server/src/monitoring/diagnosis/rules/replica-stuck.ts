import {
  type DiagnosisLimits,
  type ProblemDescription,
  type Replica,
  restartRemedy,
  sum,
  type WorkerPool,
} from './rule.ts';

export function replicaStuck(
  { intervals, latest, replicas }: WorkerPool,
  replica: Replica,
  limits: DiagnosisLimits,
): ProblemDescription | undefined {
  const { instance, workers, silentSeconds } = replica;
  const silent = silentSeconds.filter((seconds) => seconds * 1000 >= limits.stuckMs);
  if (silent.length === 0 || silent.length * 2 < workers) return undefined;
  const peers = replicas.filter((other) => other !== replica);
  const served = sum(peers, (peer) => sum(intervals, ({ byReplica }) => byReplica?.get(peer.instance)?.requests ?? 0));
  // Long requests that keep nobody waiting may be normal for this service.
  if (served < 2 * silent.length && latest.pending === 0) return undefined;
  return {
    cause: 'replica-stuck',
    severity: 'critical',
    title: `${instance.row.name} is stuck`,
    explanation: `Its workers took requests and have not answered. ${
      served > 0
        ? 'The other replicas still serve, so the fault is likely in this process or its own connection to the back end.'
        : 'The process or its back end hangs, or these requests take very long.'
    }`,
    evidence: {
      'Silent workers': `${silent.length} of ${workers}, for up to ${Math.max(...silent)} s`,
      'Its peers took':
        peers.length > 0 && `${served} requests in ${Math.round(sum(intervals, ({ ms }) => ms) / 1000)} s`,
      'Pending conversations': String(latest.pending),
    },
    remedies: [restartRemedy(instance)],
  };
}
