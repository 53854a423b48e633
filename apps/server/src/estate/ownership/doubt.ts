import type { CisRecord } from '@exx/cis';
import type { RunningProgram } from '@exx/host';
import type { Poller } from '../brokers/poller.ts';
import type { BrokerIdentity } from './broker-identity.ts';
import type { Evidence } from './claims.ts';
import { launcherConflict } from './launcher-conflict.ts';
import { describeServers } from './server-groups.ts';

const USE_COMMANDS = 'give it the commands launcher with a status command under Administration';

function suspectDoubt({ instance }: Evidence, { pid, name, address }: RunningProgram): string {
  const seen = `Process ${pid} (${name}) runs with its config file`;
  if (address && address !== instance.address) {
    return `${seen}, but its command line has it serve ${address}. If that is this instance, put that address in the file. Otherwise give that process a file of its own.`;
  }
  return `${seen}, but is not recognised as an ${instance.kind.label}. If that is this instance, check its kind, or ${USE_COMMANDS}. Otherwise end that process.`;
}

/**
 * Explains why an instance without a known process may still be running, and what to do about it. Returns null if it
 * counts as stopped.
 */
export function whyNotProvenStopped(
  evidence: Evidence,
  poller: Poller | undefined,
  atBroker: { servers: CisRecord[]; identity?: BrokerIdentity },
): string | null {
  const { instance, own } = evidence;
  const report = instance.launcherReport;
  if (report?.error) return `${report.error} Correct its launcher under Administration.`;
  const conflict = launcherConflict(evidence, atBroker.servers);
  if (conflict) return conflict;
  if (own.programs[0]) return `Process ${own.programs[0].pid} has just been found with its config file.`;
  if (own.suspects[0]) return suspectDoubt(evidence, own.suspects[0]);
  if (poller?.current && atBroker.identity && atBroker.identity !== 'foreign') {
    return `A broker answers at ${poller.row.brokerId}, but its process was not found. Stop it on its host, or ${USE_COMMANDS}.`;
  }
  // Servers that were there at the last reading may be waiting for their broker.
  if (poller && atBroker.servers.length > 0) {
    return `Its process was not found, but ${poller.row.name} ${poller.current ? 'has' : 'last had'} ${describeServers(atBroker.servers)} for ${instance.address}, which could be it. If that is this instance, stop it on its host, or ${USE_COMMANDS}. If it is another replica, adopt that one, or give either a user ID of its own. If it has died, shut its servers down on the broker's page, or wait for SERVER-NONACT.`;
  }
  const [hidden] = poller?.current ? [] : own.hidden;
  if (!hidden) return null;
  return `Process ${hidden.pid} (${hidden.name}) is of its kind and does not show which file it reads, and no broker can be asked. Run the console or agent as that process's user, connect its broker, or ${USE_COMMANDS}.`;
}

/** The doubt that would remain if the running instance's own processes and servers were gone. */
export function whyNotProvenStoppedAfterwards(evidence: Evidence, poller: Poller | undefined): string | null {
  const { own } = evidence;
  const hidden = own.hidden.filter(({ pid }) => !own.family.has(pid));
  return whyNotProvenStopped({ ...evidence, own: { ...own, programs: [], hidden } }, poller, { servers: [] });
}
