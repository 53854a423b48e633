import { conflict, messageOf } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import { waitUntil } from '../../estate/jobs/wait-until.ts';
import { living } from '../launchers/end-processes.ts';
import { launcherOf } from '../launchers/launchers.ts';
import { proposalFor } from '../../estate/ownership/launcher-proposals.ts';
import { unproven } from '../../estate/ownership/ownership.ts';
import type { Estate } from '../../app/services.ts';
import { watchForComeback } from './comeback.ts';
import { quiesce, shutDownBroker } from './quiesce.ts';

export interface StopOptions {
  /** Of an observed instance: the groups of servers that the operator has picked. */
  servers?: string[];
  /** A start follows, so a supervisor that brings the process back does no harm. */
  restarting?: boolean;
}

/** Throws what would keep it from stopping, by the evidence at hand. */
export async function checkStop(estate: Estate, entry: Entry, { servers, restarting }: StopOptions): Promise<void> {
  const { ownership, monitor } = estate;
  if (!entry.managed) {
    monitor.pollerOf(entry)?.assertWritable();
    const groups = ownership.groupsToStop(entry, servers);
    if (!restarting || ownership.serversToShutDown(entry, groups).length === ownership.of(entry).servers.length) return;
    throw conflict(
      `A restart must stop all servers of ${entry.row.name}, or its start command might start one that still runs. To restart one replica, set its user ID and host name under Administration.`,
    );
  }
  const launcher = launcherOf(estate, entry);
  await launcher.checkStop();
  ownership.requireOwnLauncher(entry);
  if (launcher.stopsByCommand) return;
  ownership.requireNoDoubt(entry);
  const { proven, vouched, identity } = ownership.of(entry);
  const reason = entry.run && ownership.stopTargets(entry).unproven;
  if (reason && !proven && !vouched && identity !== 'own') throw unproven(reason);
}

/** The servers at the address that it has and at the one that its saved file has, which it will start with. */
function neighbours({ monitor }: Estate, entry: Entry) {
  return [entry.run?.config, entry.config].flatMap((config) => {
    const poller = config && monitor.pollerOf({ row: entry.row, settings: config.settings, broker: config.broker });
    return poller?.current?.serversByAddress.get(config?.settings.address ?? '') ?? [];
  });
}

/** A supervisor may have started another process while the first was quiesced; its stop command ends that too. */
async function awaitAbsence({ ownership, timeouts }: Estate, entry: Entry, { signal }: Progress): Promise<void> {
  async function isAbsent(): Promise<boolean> {
    await ownership.tracking.askLauncher(entry);
    if (entry.run && (await ownership.tracking.exitOf(entry))) return true;
    return !entry.run && !(await ownership.examine(entry)).doubt && !entry.run;
  }
  if (await waitUntil(isAbsent, timeouts.terminateMs, signal)) return;
  const pid = entry.run?.process?.pid;
  const seen =
    ownership.of(entry).doubt ?? (pid ? `It runs as process ${pid}.` : 'Its status command says that it runs.');
  throw new Error(`The stop command has ended, but the instance has not. ${seen}`);
}

async function stopManaged(estate: Estate, entry: Entry, progress: Progress, { restarting }: StopOptions) {
  const { inventory, installations, monitor, ownership } = estate;
  const launcher = launcherOf(estate, entry);
  const host = installations.host(entry.row.installation);
  const targets = ownership.stopTargets(entry);
  const supervisor = entry.run?.foreignStart?.supervisor;
  const cameBack = watchForComeback(estate, entry);
  const coexisted = neighbours(estate, entry);
  inventory.setTransition(entry, 'STOPPING');

  // A broker has no work to finish first, and its supervisor would take a shutdown through CIS for a crash.
  if (entry.run && !(entry.sort === 'broker' && launcher.stopsByCommand)) {
    const { processes } = targets;
    const hasEnded = async () => {
      if (processes.length === 0) return false;
      const seen = neighbours(estate, entry);
      const isAlive = (await living(host, processes)).length > 0;
      if (isAlive) coexisted.push(...seen);
      return !isAlive;
    };
    const endGently = entry.sort === 'broker' ? shutDownBroker : quiesce;
    await endGently(estate, entry, { groups: [], hasEnded }, progress).catch((error: unknown) => {
      progress.signal.throwIfAborted();
      progress.step(`Could not quiesce it. ${messageOf(error)}`);
    });
  }
  await launcher.stop(targets, progress);
  if (launcher.stopsByCommand) await awaitAbsence(estate, entry, progress);
  await monitor.pollerOf(entry)?.refresh();
  await ownership.tracking.survey(entry.row.installation);
  await ownership.tracking.endRun(entry, { stopped: true, coexisted });

  await ownership.tracking.takeOver(entry);
  if (!entry.run && (launcher.stopsByCommand || !(await cameBack(progress)))) return progress.step('Stopped');
  const news = `It stopped, but something started it again${entry.run?.process ? `, as process ${entry.run.process.pid}` : ''}`;
  if (restarting) return progress.step(news);
  const remedy = supervisor
    ? proposalFor(supervisor).reason
    : 'If that is a supervisor, give it the commands launcher under Administration.';
  throw new Error(`${news}. ${remedy}`);
}

export async function stop(estate: Estate, entry: Entry, progress: Progress, options: StopOptions = {}): Promise<void> {
  const { inventory, ownership } = estate;
  if (entry.run && (await ownership.tracking.exitOf(entry))) await ownership.tracking.endRun(entry);
  const { doubt } = await ownership.examine(entry);
  await checkStop(estate, entry, options);
  if (!entry.managed) {
    const groups = ownership.groupsToStop(entry, options.servers);
    inventory.setTransition(entry, 'STOPPING');
    await quiesce(estate, entry, { groups, hasEnded: async () => false }, progress);
    return progress.step('Stopped');
  }
  // A supervisor may be between two attempts to start it.
  const mayBeRetried = entry.failure !== null && launcherOf(estate, entry).stopsByCommand;
  if (entry.run || doubt || mayBeRetried) return stopManaged(estate, entry, progress, options);
  await inventory.setRun(entry, null);
  progress.step('Already stopped');
}
