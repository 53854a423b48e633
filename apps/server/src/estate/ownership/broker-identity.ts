import { posix } from 'node:path';
import type { CisRecord } from '@exx/cis';
import { type Evidence, senderPidOf } from './claims.ts';
import { hostMatchOf } from './hosts.ts';
import { enclosingProgramOf } from './own-processes.ts';

/**
 * `unproven` means that nothing contradicts it, but proof is missing: an old CIS version reports no process or file.
 */
export type BrokerIdentity = 'own' | 'foreign' | 'unproven';

/** A broker's process is older than its RUNTIME by the time that it took to start. This much difference is allowed. */
const START_UP_MS = 60_000;

function reportsOwnFile({ instance, list }: Evidence, record: CisRecord, root: string): boolean {
  const { configFile } = instance.row;
  const file = posix.normalize(String(record['ATTRIBUTE-FILE-NAME'] ?? ''));
  return file === posix.resolve(root, configFile ?? '') || file === list?.realFile(configFile);
}

/** Whether the broker that sent this BROKER record is the instance. */
export function brokerIdentityOf(evidence: Evidence, record: CisRecord, root: string): BrokerIdentity {
  const { instance, hosts, brokerHost, own } = evidence;
  const name = String(record['BROKER-ID'] ?? '').toUpperCase();
  if (name && instance.broker?.name && name !== instance.broker.name.toUpperCase()) return 'foreign';
  const hostMatch = hostMatchOf(record, hosts ?? [], brokerHost);
  if (hostMatch === 'elsewhere') return 'foreign';
  if (!own.inContainer && own.family.has(senderPidOf(evidence, record))) return 'own';
  if (reportsOwnFile(evidence, record, root)) return hostMatch === 'here' ? 'own' : 'unproven';
  // A different path is no proof by itself: the root may be reached through a link, and a container has its own paths.
  const file = String(record['ATTRIBUTE-FILE-NAME'] ?? '');
  const hasOtherPaths = own.inContainer || instance.run?.proof === 'launcher';
  return posix.isAbsolute(file) && !file.endsWith(instance.row.configFile ?? '') && !hasOtherPaths
    ? 'foreign'
    : 'unproven';
}

/**
 * The process id of a broker that reports this instance's attribute file and host, whatever its command line says.
 * Returns 0 if there is none.
 */
export function reportedProcess(evidence: Evidence, record: CisRecord, readAt: number, root: string): number {
  const { instance, list } = evidence;
  const pid = senderPidOf(evidence, record);
  const process = list?.process(pid);
  if (!list || !process || !reportsOwnFile(evidence, record, root)) return 0;
  if (brokerIdentityOf(evidence, record, root) !== 'own') return 0;
  const program = enclosingProgramOf(list, pid);
  if (program) return program.file === null && program.signatures.includes(instance.kind.id) ? program.pid : 0;
  // An id from a container that is not visible here could match any process, so the ages must match too.
  const brokerAgeMs = Number(record.RUNTIME) * 1000 + (list.at - readAt);
  return list.isUnambiguous(pid) && Math.abs(process.ageMs - brokerAgeMs) < START_UP_MS ? pid : 0;
}
