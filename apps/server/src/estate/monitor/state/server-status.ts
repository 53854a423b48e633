import { isInternalService } from '@exx/contract';
import type { InstanceState } from '../../instances/instance-state.ts';
import { processIdOf } from '../../ownership/claims.ts';
import type { Observation } from '../../ownership/observer.ts';
import { describeServers } from '../../ownership/server-groups.ts';
import { type StatusWithReason, unknownBroker } from './status-with-reason.ts';

/** Suggests why a running process has no servers at its broker. Empty if there is no clue. */
function hintOf({ poller, own, unclaimed }: Observation): string {
  for (const [address, servers] of poller?.current?.serversByAddress ?? []) {
    const ownServers = servers.filter((server) => own.family.has(processIdOf(server)));
    if (ownServers.length > 0 && !isInternalService(address)) {
      return ` The broker has ${describeServers(ownServers)} for ${address}. If that is another name of its host, set it under Administration; if that is another address than its file has now, restart it.`;
    }
  }
  if (unclaimed.length === 0) return '';
  return ` The service has ${describeServers(unclaimed)}; if that is this instance, set its user ID or host name under Administration.`;
}

export function serverStatus(instance: InstanceState, observation: Observation): StatusWithReason {
  const { poller, servers, doubt, mayBeMissing } = observation;
  if (!instance.run) {
    if (instance.failure) return ['FAILED', instance.failure.message];
    return doubt ? ['UNKNOWN', doubt] : ['STOPPED', instance.configError];
  }
  if (!poller) return ['UNKNOWN', `The process runs, but its ${unknownBroker(instance)}`];
  if (!poller.current) return ['UNKNOWN', `The broker ${poller.row.name} cannot be read.`];
  if (mayBeMissing) {
    return [
      'UNKNOWN',
      `${instance.address} has too few servers for the replicas that share its user ID and host, and the broker does not show which one is missing. Give each replica a user ID of its own.`,
    ];
  }
  if (servers.length > 0) return ['ONLINE', instance.configError];
  const reason = `The process runs, but is not registered at ${poller.row.name} as ${instance.address}.`;
  return ['UNRESPONSIVE', reason + hintOf(observation)];
}
