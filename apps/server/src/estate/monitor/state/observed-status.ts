import type { InstanceState } from '../../instances/instance-state.ts';
import type { Observation } from '../../ownership/observer.ts';
import { type StatusWithReason, unknownBroker } from './status-with-reason.ts';

function configMemberProblem({ config, configError, address }: InstanceState): string | null {
  const named = config?.settings.address;
  if (named && named !== address) return `Its config member names ${named}, but it is observed as ${address}.`;
  return configError;
}

export function observedStatus(instance: InstanceState, { poller, servers }: Observation): StatusWithReason {
  if (!poller) return ['UNKNOWN', `Its ${unknownBroker(instance)}`];
  if (!poller.current) return ['UNKNOWN', `The broker ${poller.row.name} cannot be read.`];
  const problem = configMemberProblem(instance);
  if (servers.length > 0) return ['ONLINE', problem];
  return ['STOPPED', `No server of it is registered at ${poller.row.name}.${problem ? ` ${problem}` : ''}`];
}
