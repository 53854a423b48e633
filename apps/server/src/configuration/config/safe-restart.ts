import { brokerSettingsOf, type ConfigDocument, describesBroker } from '@exx/config';
import type { Job } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { pendingKeys } from '../../estate/instances/loaded-config.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import { lastLinesOf, markLogs } from '../../operations/lifecycle/failure.ts';
import { conflict, messageOf, Refusal } from '../../platform/errors/refusal.ts';
import type { Proposal } from './proposal.ts';
import { saveConfig } from './save-config.ts';
import type { ConfigServices } from './services.ts';

const LAST_LINES = 8;

export const startsCold = (document: ConfigDocument) =>
  describesBroker(document) && brokerSettingsOf(document).coldStart;

interface Restart {
  user: string;
  confirmColdStart?: boolean;
  save(): Promise<void>;
}

/** A Java server encrypts a clear password in its file when it starts, which is nobody's edit. */
function isUnedited(saved: ConfigDocument, now: ConfigDocument): boolean {
  const rest = ({ text }: ConfigDocument) => text.split('\n').filter((line) => line && !/^[\w.]*password/i.test(line));
  return pendingKeys(saved, now).length === 0 && rest(saved).join('\n') === rest(now).join('\n');
}

/** Resolves to why it did not register, or to null if it did. */
async function failedStart(
  services: ConfigServices,
  instance: InstanceState,
  progress: Progress,
  restart: Restart,
  wasWatched: boolean,
) {
  const { installations, lifecycle, monitor } = services;
  const host = installations.host(instance.row.installation);
  const marks = await markLogs(host, instance);
  try {
    await lifecycle.perform(instance, 'start', progress, { confirmColdStart: restart.confirmColdStart });
    if (!wasWatched || monitor.pollerOf(instance)) return null;
    throw new Error('The console knows no broker at its new address, so it cannot confirm the start.');
  } catch (error) {
    progress.signal.throwIfAborted();
    const lastLines = await lastLinesOf(services, instance, marks);
    return { cause: messageOf(error), lastLines: lastLines.slice(-LAST_LINES) };
  }
}

/** Resolves to what became of the instance. */
async function rollBack(
  services: ConfigServices,
  instance: InstanceState,
  { source, after }: Proposal,
  progress: Progress,
  restart: Restart,
) {
  const { inventory, lifecycle } = services;
  const restored = await services.installations.withLock(instance.row.installation, async () => {
    const now = await inventory.readConfig(instance);
    if (instance.row.configFile !== source.file || !isUnedited(after, now.document)) return false;
    const comment = 'Rolled back: the instance did not register';
    await saveConfig(services, instance, {
      file: source.file,
      before: now.bytes,
      after: source.bytes,
      user: restart.user,
      comment,
      source: 'rolled-back',
    });
    return true;
  });
  if (!restored) return 'The file was edited meanwhile, so the previous revision was not restored.';
  progress.step('Restored the previous revision');
  await lifecycle.perform(instance, 'stop', progress, { restarting: true });
  if (startsCold(source.document) && !restart.confirmColdStart) {
    return 'The previous revision was restored but not started, because its PSTORE=COLD would erase the persistent store.';
  }
  await lifecycle.perform(instance, 'start', progress, { confirmColdStart: restart.confirmColdStart });
  return 'The previous revision was restored and started.';
}

/** Resolves once the file is saved; the job goes on. */
export async function saveAndRestart(
  services: ConfigServices,
  instance: InstanceState,
  proposal: Proposal,
  restart: Restart,
): Promise<Job> {
  const { jobs, lifecycle, monitor } = services;
  if (proposal.source.file === null) throw conflict('Nothing was saved. Margins apply at once, without a restart.');
  if (startsCold(proposal.after) && !restart.confirmColdStart) {
    const detail =
      'Nothing was saved. With PSTORE=COLD the restart erases the persistent store; confirm it with confirmColdStart.';
    throw new Refusal(409, 'confirm-cold-start', detail);
  }
  // The old file's PSTORE is not what starts.
  jobs.assertIdle(instance.ref);
  await lifecycle.checkRestart(instance, { confirmColdStart: true, replacingFile: true });
  const wasWatched = monitor.pollerOf(instance) !== undefined;
  jobs.assertIdle(instance.ref);
  const saving = restart.save();
  const job = jobs.run({ action: 'apply', instance: instance.ref, user: restart.user }, async (progress) => {
    await saving;
    progress.step(`Saved ${proposal.source.file}`);
    await lifecycle.perform(instance, 'stop', progress, { restarting: true }).catch((error: unknown) => {
      throw new Error(`The change is saved, but the instance could not be stopped. ${messageOf(error)}`);
    });
    const failed = await failedStart(services, instance, progress, restart, wasWatched);
    if (!failed) return;
    progress.step('It did not register with the new configuration');
    const outcome = await rollBack(services, instance, proposal, progress, restart).catch(
      (error: unknown) => `Going back to the previous revision failed too: ${messageOf(error)}`,
    );
    const lines = failed.lastLines.length > 0 ? ['Last lines of the failed start:', ...failed.lastLines] : [];
    throw new Error(
      [`It did not register with the new configuration. ${failed.cause} ${outcome}`, ...lines].join('\n'),
    );
  });
  return (await Promise.all([job, saving]))[0];
}
