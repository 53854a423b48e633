import { posix } from 'node:path';
import { type LauncherPresetId, launcherPresets } from '@exx/config';
import type { LauncherProposal, LauncherSetting } from '@exx/contract';
import type { Supervisor } from '@exx/host';

const TIMEOUT_SECONDS = 120;

export function presetLauncher(
  id: LauncherPresetId,
  subject: string,
  bin = 'bin',
): LauncherSetting & { type: 'commands' } {
  return { type: 'commands', ...launcherPresets[id].commands(subject, bin), timeoutSeconds: TIMEOUT_SECONDS };
}

/** Proposes a launcher that leaves this supervisor in charge of the process. */
export function proposalFor({ type, program, subject, configFile }: Supervisor): LauncherProposal {
  if (type === 'other' || type === 'etbsrv' || subject === null) {
    const reason = `${program} supervises its process. Give it the commands launcher, with commands that start and stop this server alone.`;
    return { reason, launcher: null };
  }
  const launcher = presetLauncher(type, subject);
  for (const command of [launcher.start, launcher.stop, launcher.status]) {
    if (configFile) command?.splice(1, 0, '-c', configFile);
  }
  const { label } = launcherPresets[type];
  return {
    reason: `Its process belongs to the ${label} ${subject}. To leave that in charge, give it the commands launcher with this preset under Administration.`,
    launcher,
  };
}

/**
 * Proposes the vendor's own commands for a broker whose attribute file is where they look for it. `hasFile` tells
 * whether a file exists in the folders that the console may read.
 */
export function brokerProposal(
  configFile: string,
  hasFile: (path: string) => boolean,
  { underEtbsrv = false, isRunning = true } = {},
): LauncherProposal | null {
  const [, product, name] = /^(.*?)\/?config\/etb\/([^/]+)\/etbfile$/.exec(configFile) ?? [];
  if (product === undefined || !name) return null;
  const bin = posix.join(product, 'bin');
  const hasEtbstart = hasFile(`${bin}/etbstart`);
  // It is not known whether defaultbroker can stop a broker that etbsrv did not start.
  if (name === 'ETB001' && hasFile(`${bin}/defaultbroker`) && (underEtbsrv || !isRunning || !hasEtbstart)) {
    const reason = `${underEtbsrv ? 'etbsrv runs this broker, and ' : ''}${bin}/defaultbroker starts and stops it.`;
    return { reason, launcher: presetLauncher('defaultbroker', name, bin) };
  }
  if (!hasEtbstart) return underEtbsrv ? proposalFor({ type: 'etbsrv', program: 'etbsrv', subject: null }) : null;
  const caveat = underEtbsrv ? ' etbsrv runs it now, and will not know of a broker that is started this way.' : '';
  return { reason: `${bin}/etbstart starts it by its name.${caveat}`, launcher: presetLauncher('etbstart', name, bin) };
}
