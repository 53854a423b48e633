import { serverKey } from '../../estate/brokers/server-record.ts';
import { conflict, messageOf } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import type { Run } from '../../estate/instances/run.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import { waitUntil } from '../../estate/jobs/wait-until.ts';
import { endProcesses } from '../launchers/end-processes.ts';
import type { LaunchOptions } from '../launchers/launcher.ts';
import { launcherOf } from '../launchers/launchers.ts';
import type { Observation } from '../../estate/ownership/observer.ts';
import type { ProcessList } from '../../estate/ownership/process-list.ts';
import type { Estate } from '../../app/services.ts';
import { refuseColdStart } from './cold-start.ts';
import { failureOf, type LogMarks, lastLinesOf, markLogs, marksAtLaunch } from './failure.ts';

/** Without a broker to ask, a process that lasts this long counts as started. */
const UNCONFIRMED_MS = 3000;

export interface StartOptions extends LaunchOptions {
  /** The user has agreed that PSTORE=COLD erases the broker's persistent store. */
  confirmColdStart?: boolean;
  /** Ends the job once the process is launched, without waiting for it to register. */
  unconfirmed?: boolean;
}

/** One start, from the launch on. */
interface Attempt {
  begun: Omit<Run, 'process' | 'proof'>;
  marks: LogMarks;
  /** The host as it was before the launch. */
  before: ProcessList | null;
}

/** Throws what would keep its launcher from starting it. */
export async function prepareStart(estate: Estate, entry: Entry, { confirmColdStart }: StartOptions = {}) {
  await launcherOf(estate, entry).checkStart();
  const config = await estate.inventory.readConfig(entry);
  if (!confirmColdStart) refuseColdStart([entry]);
  return config;
}

/** A second broker on the same files could damage the store of the first. */
export function refuseTakenAddress({ monitor }: Estate, entry: Entry): void {
  const poller = monitor.pollerOf(entry);
  if (entry.sort !== 'broker' || !poller?.current) return;
  throw conflict(`A broker already answers at ${poller.row.brokerId}. Stop that one first.`);
}

async function recordFailure(estate: Estate, entry: Entry, error: unknown, marks?: LogMarks): Promise<void> {
  if (entry.run) return;
  const lastLines = marks ? await lastLinesOf(estate, entry, marks) : [];
  const failure = { message: messageOf(error), exitCode: null, signal: null, lastLines, at: new Date().toISOString() };
  if (!entry.run) await estate.inventory.setRun(entry, null, failure);
}

async function launch(estate: Estate, entry: Entry, options: StartOptions, progress: Progress): Promise<Attempt> {
  const { inventory, monitor, installations, surveys } = estate;
  const { installation, startScript } = entry.row;
  let marks: LogMarks | undefined;
  try {
    const config = await prepareStart(estate, entry, options);
    const registered = monitor.pollerOf(entry)?.current?.serversByAddress.get(config.settings.address) ?? [];
    const before = surveys.of(installation);
    marks = await markLogs(installations.host(installation), entry);
    const startedAt = new Date().toISOString();
    const { traceLevel } = options;
    const begun = { key: startedAt, startedAt, config, earlierServers: registered.map(serverKey), traceLevel };
    marksAtLaunch.set(entry, { run: begun.key, marks });
    await inventory.forget(entry, 'stopped');
    const process = await launcherOf(estate, entry).start(options, progress);
    if (process) {
      // The process runs whether or not that can be stored, and the job must say so.
      await inventory
        .setRun(entry, { ...begun, process, proof: 'launched' })
        .finally(() => progress.step(`Ran ${startScript} as process ${process.pid}`));
    }
    return { begun, marks, before };
  } catch (error) {
    await recordFailure(estate, entry, error, marks);
    throw error;
  }
}

/** Ends what the console has just launched if that is a second copy, of this instance or of another server. */
async function endSecondCopy(estate: Estate, entry: Entry, { before }: Attempt, progress: Progress): Promise<void> {
  const { ownership, surveys, installations, timeouts } = estate;
  const { run, row } = entry;
  const list = surveys.of(row.installation);
  if (run?.proof !== 'launched' || !run.process || !list) return;
  const leader = run.process.pid;
  const isLaunched = (pid: number) => list.lineage(pid).some((each) => list.process(each)?.group === leader);
  const programs = list.programs.filter(({ signatures, file, address }) => signatures.length > 0 && file && !address);
  const ownFile = list.realFile(row.configFile);
  const first = programs.find(
    ({ pid, file }) =>
      !isLaunched(pid) &&
      (file === ownFile || before?.program(pid)) &&
      programs.some((copy) => copy.file === file && isLaunched(copy.pid)),
  );
  if (!first) return;
  const host = installations.host(row.installation);
  await endProcesses(host, { processes: [run.process], unproven: null }, timeouts.terminateMs, progress);
  await ownership.tracking.endRun(entry, { stopped: first.file === ownFile });
  await ownership.examine(entry);
  const error = new Error(
    first.file === ownFile
      ? `Something else has started it too, as process ${first.pid}, so the console ended its own copy. If that is a supervisor, give it the commands launcher under Administration.`
      : `${row.startScript} started a second copy of process ${first.pid}, which runs with ${first.file}, so the console ended it. Have the script pass its arguments on with "$@", and start no other server.`,
  );
  await recordFailure(estate, entry, error);
  throw error;
}

/** How each sort of process shows that it is up. */
const SIGNS = {
  server: {
    awaited: ({ address }: Entry, broker: string) => `${address} to register at ${broker}`,
    isUp: ({ servers }: Observation) => servers.length > 0,
    reached: 'Registered',
    missed: 'it has not registered',
  },
  broker: {
    awaited: (_: Entry, broker: string) => `${broker} to answer`,
    isUp: ({ identity }: Observation) => identity !== 'foreign',
    reached: 'The broker answers',
    missed: 'another broker answers at its address',
  },
};

async function awaitRegistration(estate: Estate, entry: Entry, attempt: Attempt | null, progress: Progress) {
  const { ownership, monitor, timeouts } = estate;
  const { tracking } = ownership;
  const { step, signal } = progress;
  const poller = monitor.pollerOf(entry);
  const { awaited, isUp, reached, missed } = SIGNS[entry.sort === 'broker' ? 'broker' : 'server'];
  if (poller) step(`Waiting for ${awaited(entry, poller.row.name)}`);

  async function isRegistered(): Promise<boolean> {
    const current = await monitor.pollerOf(entry)?.refresh();
    if (!entry.run?.process) await tracking.askLauncher(entry);
    await tracking.survey(entry.row.installation);
    await tracking.takeOver(entry, attempt?.begun);
    if (!entry.run) return false;
    const exit = await tracking.exitOf(entry);
    if (exit) {
      const failure = await failureOf(estate, entry, exit, 'while starting', attempt?.marks);
      await tracking.endRun(entry, { failure });
      throw new Error(failure.message);
    }
    if (attempt) await endSecondCopy(estate, entry, attempt, progress);
    return Boolean(current) && isUp(ownership.of(entry));
  }

  if (await waitUntil(isRegistered, poller ? timeouts.registerMs : UNCONFIRMED_MS, signal)) return step(reached);
  const seconds = (poller ? timeouts.registerMs : UNCONFIRMED_MS) / 1000;
  if (!entry.run) {
    const { doubt } = ownership.of(entry);
    const error = new Error(
      `The start command ended, but after ${seconds} s no process of it was found. ${doubt ?? 'See its log.'}`,
    );
    if (!doubt) await recordFailure(estate, entry, error, attempt?.marks);
    throw error;
  }
  if (!poller) return step('The process runs. Its broker has not been added, so its registration is unconfirmed');
  const cause = poller.current ? missed : `${poller.row.name} cannot be read`;
  throw new Error(`The process runs, but after ${seconds} s ${cause}. See its log.`);
}

export async function start(estate: Estate, entry: Entry, progress: Progress, options: StartOptions = {}) {
  const { ownership, inventory } = estate;
  if (entry.run && (await ownership.tracking.exitOf(entry))) await ownership.tracking.endRun(entry);
  await ownership.examine(entry);
  if (entry.run) {
    const { process, cameBack } = entry.run;
    progress.step(process ? `Already running as process ${process.pid}` : 'Already running');
    // In a restart, its supervisor has just done the second half.
    return cameBack ? awaitRegistration(estate, entry, null, progress) : undefined;
  }
  refuseTakenAddress(estate, entry);
  ownership.requireNoDoubt(entry);
  ownership.requireOwnLauncher(entry);
  // An instance that the console only watches has not failed by being asked.
  if (entry.launcher.type === 'none') await launcherOf(estate, entry).checkStart();
  inventory.setTransition(entry, 'STARTING');
  const attempt = await launch(estate, entry, options, progress);
  if (!options.unconfirmed) await awaitRegistration(estate, entry, attempt, progress);
}
