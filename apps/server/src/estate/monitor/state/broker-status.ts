import type { InstanceState } from '../../instances/instance-state.ts';
import type { Observation } from '../../ownership/observer.ts';
import { type StatusWithReason, unknownBroker } from './status-with-reason.ts';

export function brokerStatus(instance: InstanceState, { poller, identity, doubt }: Observation): StatusWithReason {
  if (!instance.run) {
    if (instance.failure) return ['FAILED', instance.failure.message];
    if (doubt) return ['UNKNOWN', doubt];
    return ['STOPPED', instance.configError];
  }
  if (!poller) return ['UNKNOWN', `The process runs, but this ${unknownBroker(instance)}`];
  const { name, brokerId } = poller.row;
  if (poller.state === 'connecting') return ['UNKNOWN', `The broker ${name} has not been read yet.`];
  if (poller.state === 'refused') return ['UNKNOWN', "The process runs, but it refused the console's credentials."];
  if (!poller.current) return ['UNRESPONSIVE', `The process runs, but it cannot be read at ${brokerId}.`];
  if (identity === 'foreign') return ['UNRESPONSIVE', `The process runs, but another broker answers at ${brokerId}.`];
  return ['ONLINE', instance.configError];
}
