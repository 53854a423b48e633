import { checkConfig } from '@exx/config';
import { conflict } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import { launcherOf } from '../launchers/launchers.ts';
import { startScriptOf } from '../launchers/script-launcher.ts';
import type { Estate } from '../../app/services.ts';
import { prepareStart, refuseTakenAddress, type StartOptions } from './start.ts';
import { checkStop, type StopOptions } from './stop.ts';

export interface RestartOptions extends StartOptions, StopOptions {
  /** The file is about to be replaced, so what is wrong with it now does not count. */
  replacingFile?: boolean;
  /** False goes by the last reading, so that a request does not wait for a broker. */
  readBroker?: boolean;
}

/** A file that the running process started with is good enough, whatever the checks say. */
async function refuseFaultyFile({ installations, surveys }: Estate, entry: Entry): Promise<void> {
  const { run, config, row, kind } = entry;
  const problem = config && checkConfig(config.document, kind.id).find(({ severity }) => severity === 'error');
  if (!run || !config || !problem) return;
  if (Buffer.compare(run.config.bytes, config.bytes) === 0) {
    if (run.startedAt !== null) return;
    const list = surveys.of(row.installation);
    const ageMs = list?.process(run.process?.pid ?? 0)?.ageMs;
    const file = await installations.host(row.installation).stat(row.configFile ?? '');
    if (!list || ageMs === undefined || !file || file.modifiedAt <= list.at - ageMs) return;
  }
  const place = problem.line ? `line ${problem.line} of ${row.configFile}` : row.configFile;
  throw conflict(
    `${row.name} was left running, since it might not start again. Its file has changed, and ${place} has an error: ${problem.message} Correct that, or use Stop and Start.`,
  );
}

/** Throws all that can be foreseen to go wrong, so that a restart does not stop what it cannot bring back. */
export async function checkRestart(estate: Estate, entry: Entry, options: RestartOptions = {}): Promise<void> {
  const { ownership } = estate;
  if (!entry.managed) await startScriptOf(estate, entry);
  const { identity } = await ownership.examine(entry, options);
  await checkStop(estate, entry, { ...options, restarting: true });
  if (!entry.managed) return;
  await prepareStart(estate, entry, options);
  if (identity === 'foreign') refuseTakenAddress(estate, entry);
  // Its stop command would end only the copy that its supervisor knows.
  if (launcherOf(estate, entry).stopsByCommand) ownership.requireOneProcess(entry);
  if (!options.replacingFile) await refuseFaultyFile(estate, entry);
}
