import { isSecurityUnavailable } from '@exx/cis';
import type { Poller } from '../../../estate/brokers/poller.ts';
import type { InstanceState } from '../../../estate/instances/instance-state.ts';
import { type DetectedProblem, restartRemedy } from './rule.ts';

function causeOf({ row, state, error, unreachableHost }: Poller, failure: string | undefined, runs: boolean) {
  const broker = `Broker ${row.name}`;
  if (unreachableHost) {
    return {
      title: `Host ${unreachableHost} is unreachable, so broker ${row.name} cannot be read`,
      explanation: 'The broker may well be serving. Check the agent on that host, and the network to it.',
    };
  }
  if (failure !== undefined) return { title: `${broker} is dead`, explanation: failure };
  if (state === 'refused') {
    return {
      title: `${broker} refuses the console's logon`,
      explanation: 'It may well be serving, but the console is blind until its credentials are corrected.',
    };
  }
  if (error?.code && isSecurityUnavailable(error.code)) {
    return {
      title: `The security system of broker ${row.name} is unavailable`,
      explanation: 'The broker answers, but cannot check logons for now. The console keeps trying, slowly.',
    };
  }
  return {
    title: `${broker} does not answer`,
    explanation: runs
      ? 'Its process runs, but does not answer.'
      : 'It is down, or the network to it is. The console keeps trying.',
  };
}

/** One problem, however many instances it takes with it. */
export function brokerUnreadable(
  poller: Poller,
  brokerInstance: InstanceState | undefined,
  affected: InstanceState[],
): DetectedProblem {
  const { row, error, snapshot } = poller;
  const failure = brokerInstance?.run ? null : brokerInstance?.failure;
  const ended = affected.filter((instance) => instance.failure && !instance.run).length;
  return {
    id: `broker-unreadable ${row.name}`,
    cause: 'broker-unreadable',
    severity: 'critical',
    ...causeOf(poller, failure?.message, Boolean(brokerInstance?.run)),
    instances: brokerInstance ? [brokerInstance] : [],
    broker: row.name,
    address: null,
    since: failure?.at ?? (snapshot ? new Date(snapshot.at).toISOString() : undefined),
    evidence: {
      Error: error?.message,
      'Instances that depend on it':
        affected.length > 0 && `${affected.length}${ended ? `, of which ${ended} ended for lack of it` : ''}`,
    },
    lastLines: failure?.lastLines,
    remedies: [
      ...(brokerInstance && failure ? [restartRemedy(brokerInstance)] : []),
      { type: 'broker', broker: row.name },
    ],
  };
}
