import type { Observation } from '../../ownership/observer.ts';
import type { Entry } from '../../instances/entry.ts';
import { unknownBroker, type Verdict } from './verdict.ts';

function memberTrouble({ config, configError, address }: Entry): string | null {
  const named = config?.settings.address;
  if (named && named !== address) return `Its config member names ${named}, but it is observed as ${address}.`;
  return configError;
}

export function observedStatus(entry: Entry, { poller, servers }: Observation): Verdict {
  if (!poller) return ['UNKNOWN', `Its ${unknownBroker(entry)}`];
  if (!poller.current) return ['UNKNOWN', `The broker ${poller.row.name} cannot be read.`];
  const trouble = memberTrouble(entry);
  if (servers.length > 0) return ['ONLINE', trouble];
  return ['STOPPED', `No server of it is registered at ${poller.row.name}.${trouble ? ` ${trouble}` : ''}`];
}
