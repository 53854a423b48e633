import { type Limits, type Pool, type Replica, restart, sum, type Verdict } from './finding.ts';

export function replicaStuck({ steps, now, replicas }: Pool, replica: Replica, limits: Limits): Verdict | undefined {
  const { entry, workers, silentSeconds } = replica;
  const silent = silentSeconds.filter((seconds) => seconds * 1000 >= limits.stuckMs);
  if (silent.length === 0 || silent.length * 2 < workers) return undefined;
  const peers = replicas.filter((other) => other !== replica);
  const served = sum(peers, (peer) => sum(steps, ({ byReplica }) => byReplica?.get(peer.entry)?.requests ?? 0));
  // Long requests that keep nobody waiting may be normal for this service.
  if (served < 2 * silent.length && now.pending === 0) return undefined;
  return {
    cause: 'replica-stuck',
    severity: 'critical',
    title: `${entry.row.name} is stuck`,
    explanation: `Its workers took requests and have not answered. ${
      served > 0
        ? 'The other replicas still serve, so the fault is likely in this process or its own connection to the back end.'
        : 'The process or its back end hangs, or these requests take very long.'
    }`,
    evidence: {
      'Silent workers': `${silent.length} of ${workers}, for up to ${Math.max(...silent)} s`,
      'Its peers took': peers.length > 0 && `${served} requests in ${Math.round(sum(steps, ({ ms }) => ms) / 1000)} s`,
      'Pending conversations': String(now.pending),
    },
    remedies: [restart(entry)],
  };
}
