import type { CisRecord } from '@exx/cis';
import { serverKey } from '../brokers/server-record.ts';
import type { InstanceState } from '../instances/instance-state.ts';
import type { Claim } from './attribution.ts';
import { hostMatchOf, hostNames } from './hosts.ts';
import { enclosingProgramOf, type OwnProcesses } from './own-processes.ts';
import type { ProcessList } from './process-list.ts';

/** All that bears on whether a server at the broker is this instance's. */
export interface Evidence {
  instance: InstanceState;
  /** Null for an observed instance that names no host. */
  hosts: string[] | null;
  /** The names of the broker's own host, for which loopback stands. */
  brokerHost: string[];
  list: ProcessList | null;
  own: OwnProcesses;
}

/** Just after an end, the replicas that took over its load start further workers. */
const JUST_ENDED_MS = 60_000;

/** 0 if it has none that could be a process of a Unix host. 1 is always a container's. */
export function processIdOf(record: CisRecord): number {
  const text = String(record['PROCESS-ID'] ?? '').trim();
  return /^\d+$/.test(text) && Number(text) > 1 ? Number(text) : 0;
}

/** A config member need not be what an observed server runs with. */
export const userIdOf = ({ row, managed, settings }: InstanceState) =>
  row.userId ?? (managed ? settings?.userId : null) ?? null;

/** What an administrator vouches for. The user ID comes from a file that operators can edit. */
export const identityOf = (instance: InstanceState) =>
  JSON.stringify([instance.address, userIdOf(instance)?.toUpperCase(), instance.row.hostName]);

export const isVouched = (instance: InstanceState) =>
  instance.row.vouchedFor !== null && instance.row.vouchedFor === identityOf(instance);

export function hostsOf({ row, managed }: InstanceState, machine: string[], brokerHost: string[], own: OwnProcesses) {
  if (row.hostName !== null) return hostNames([row.hostName], brokerHost);
  return managed ? [...machine, ...hostNames(own.programs.map(({ innerHostName }) => innerHostName))] : null;
}

/** By user ID and host alone. */
function matchesUserAndHost({ instance, hosts, brokerHost }: Evidence, server: CisRecord): boolean {
  const userId = userIdOf(instance);
  if (userId !== null && String(server['USER-ID']).toUpperCase() !== userId.toUpperCase()) return false;
  return hosts === null || hostMatchOf(server, hosts, brokerHost) !== 'elsewhere';
}

/** The living process of this host that sent a record; 0 where its PROCESS-ID proves nothing. */
export function senderPidOf({ hosts, brokerHost, list }: Evidence, record: CisRecord): number {
  const pid = processIdOf(record);
  if (!pid || hostMatchOf(record, hosts ?? [], brokerHost) !== 'here') return 0;
  return list?.knownInsideAs(pid).some((process) => enclosingProgramOf(list, process.pid)) ? 0 : pid;
}

export function claimOf(evidence: Evidence): Claim {
  const { instance, hosts, list, own } = evidence;
  const { run, managed, settings } = instance;
  if (!managed) {
    const isNamed = hosts !== null || userIdOf(instance) !== null;
    return {
      guesses: isNamed ? (server) => matchesUserAndHost(evidence, server) : null,
      leastServers: 0,
      mostWorkers: null,
    };
  }

  const isEarlier = (server: CisRecord) =>
    Boolean(run?.earlierServers.length && run.earlierServers.includes(serverKey(server)));
  // Its own servers would show its process ids, unless it runs where those mean nothing.
  const showsItsIds = own.programs.length > 0 && !own.inContainer;
  function isOfAnotherProcess(server: CisRecord): boolean {
    const pid = processIdOf(server);
    if (!pid || own.family.has(pid)) return false;
    // With no process of its own to compare, only another known program rules a server out.
    if (!run?.process) return Boolean(list?.isUnambiguous(pid) && enclosingProgramOf(list, pid)?.file);
    if (!own.inContainer) return showsItsIds || Boolean(list?.isUnambiguous(pid));
    return !list?.knownInsideAs(pid).some((process) => own.family.has(process.pid));
  }
  const isUnconnected = own.programs.length > 0 && own.programs.every(({ connected }) => connected === false);
  const { model, min = 1, max = null } = settings?.workers ?? {};
  return {
    proves: (server) => !own.inContainer && own.family.has(senderPidOf(evidence, server)) && !isEarlier(server),
    guesses: (server) =>
      !isUnconnected && matchesUserAndHost(evidence, server) && !isOfAnotherProcess(server) && !isEarlier(server),
    // One that is coming or going explains a short count by itself.
    leastServers: instance.transition ? 0 : min + Number(model === 'dynamic'),
    mostWorkers: max,
  };
}

/** Of the `open` servers, those that could be this instance though no process of it is known. */
export function serversInDoubt(evidence: Evidence, open: CisRecord[], all: CisRecord[]): CisRecord[] {
  const { instance, list, own } = evidence;
  const candidates = open.filter((server) => matchesUserAndHost(evidence, server));
  if (candidates.length === 0) return [];
  const { formerRun, kind, row } = instance;
  const formerKeys = new Set(formerRun?.servers);
  const outlived = all.filter((server) => formerKeys.has(serverKey(server)));
  const file = list?.realFile(row.configFile);
  const readsAnotherFile = (program?: { file: string | null }) => Boolean(program?.file && program.file !== file);
  const hasSibling = list?.programs.some(
    (program) => program.signatures.includes(kind.id) && readsAnotherFile(program),
  );
  const hasJustEnded = Date.now() - (formerRun?.endedAt ?? 0) < JUST_ENDED_MS;

  return candidates.filter((server) => {
    if (outlived.includes(server)) return false;
    const pid = processIdOf(server);
    // Without ids, a replica that outlived it cannot be told from the further workers that it starts.
    if (!pid) return !((hasSibling || hasJustEnded) && outlived.some((other) => matchesUserAndHost(evidence, other)));
    if (outlived.some((other) => processIdOf(other) === pid && matchesUserAndHost(evidence, other))) return false;
    if (!list) return true;
    if (!list.process(pid)) return !formerRun?.pids.includes(pid);
    const program = list.isUnambiguous(pid) ? enclosingProgramOf(list, pid) : undefined;
    if (!program || own.suspects.includes(program)) return true;
    return program.signatures.includes(kind.id) && !readsAnotherFile(program);
  });
}
