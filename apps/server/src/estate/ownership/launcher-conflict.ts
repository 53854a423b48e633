import { posix } from 'node:path';
import type { CisRecord } from '@exx/cis';
import type { LauncherSetting } from '@exx/contract';
import type { InstanceState } from '../instances/instance-state.ts';
import { type Evidence, senderPidOf } from './claims.ts';
import { enclosingProgramOf } from './own-processes.ts';

const CORRECT_IT = 'Correct its launcher under Administration.';

/** The broker that a launcher is for. */
export interface LauncherTarget {
  configFile: string | null;
  /** The BROKER-ID of its attribute file. Null for an RPC server, and undefined while the file is unread. */
  brokerName: string | null | undefined;
}

export const launcherTargetOf = ({ row, controlMode, broker }: InstanceState): LauncherTarget => ({
  configFile: row.configFile,
  brokerName: controlMode === 'broker' ? broker?.name : null,
});

/**
 * Returns a message if one of the vendor's commands, which select a broker by name or folder, would act on another
 * broker.
 */
export function wrongBrokerCommand(
  launcher: LauncherSetting,
  { configFile, brokerName }: LauncherTarget,
): string | null {
  // A broker name that comes from a variable could be anything, so it cannot be checked.
  if (launcher.type !== 'commands' || (brokerName !== null && !/^[\w.-]+$/.test(brokerName ?? ''))) return null;
  const names = brokerName ? [brokerName, posix.basename(posix.dirname(configFile ?? ''))] : [];
  for (const [program = '', argument] of [launcher.start, launcher.stop ?? []]) {
    const command = posix.basename(program);
    const target = command === 'defaultbroker' ? 'ETB001' : command === 'etbstart' ? argument : undefined;
    if (!target || target.startsWith('-') || names.some((name) => name.toUpperCase() === target.toUpperCase()))
      continue;
    return `${command} would act on the broker ${target}, and this instance is ${brokerName ?? 'no broker'}.`;
  }
  return null;
}

/** Returns a message if the status command names a process that must not be taken for the instance's. */
function wrongProcess(evidence: Evidence, servers: CisRecord[]): string | null {
  const { instance, list } = evidence;
  const { launcher, launcherReport, run, row } = instance;
  const pid = launcherReport?.pid;
  const file = list?.realFile(row.configFile);
  if (!pid || !list || !file || list.process(pid)?.innerPid !== undefined) return null;
  const isBelow = (other: number) => list.selfAndAncestors(other).includes(pid);
  const programs = list.programs.filter((program) => isBelow(program.pid));
  if (programs.some((program) => program.file === file)) return null;
  const other = programs.find((program) => program.file && enclosingProgramOf(list, program.pid) === program);
  if (other) {
    const relation = other.pid === pid ? 'which' : `whose child ${other.pid}`;
    return `Its status command names process ${pid}, ${relation} runs with another config file, ${other.file}. ${CORRECT_IT}`;
  }

  // Without a stop command the console sends the signal itself, and a PID file left by a crash may name any process.
  if (launcher.type !== 'commands' || launcher.stop || !list.process(pid)) return null;
  const isAccepted =
    instance.transition === 'STARTING' || (run?.process?.pid === pid && run.proof !== 'guess' && list.has(run.process));
  const isOfItsKind = programs.some(({ signatures }) => signatures.includes(instance.kind.id));
  if (isAccepted || isOfItsKind || servers.some((server) => isBelow(senderPidOf(evidence, server)))) return null;
  const name = list.program(pid)?.name;
  return `Its status command names process ${pid}${name ? ` (${name})` : ''}, which neither reads its config file nor serves its address. If a PID file is out of date, remove it. If that process is this instance, give its launcher a stop command under Administration.`;
}

/** Why the launcher's commands or its status cannot be trusted. `servers` are those at the instance's address. */
export function launcherConflict(evidence: Evidence, servers: CisRecord[]): string | null {
  const wrongBroker = wrongBrokerCommand(evidence.instance.launcher, launcherTargetOf(evidence.instance));
  return wrongBroker ? `${wrongBroker} ${CORRECT_IT}` : wrongProcess(evidence, servers);
}
