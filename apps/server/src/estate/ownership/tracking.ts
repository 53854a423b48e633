import { isDeepStrictEqual } from 'node:util';
import type { CisRecord } from '@exx/cis';
import type { InstanceFailure } from '@exx/contract';
import { launchMarkOf, type ProcessRef, type ProcessState } from '@exx/host';
import { serverKey } from '../brokers/server-record.ts';
import type { InstanceState, LauncherReport } from '../instances/instance-state.ts';
import { type ForeignStart, processKey, type Run } from '../instances/run.ts';
import { reportedProcess } from './broker-identity.ts';
import { processIdOf, senderPidOf } from './claims.ts';
import { launcherConflict } from './launcher-conflict.ts';
import type { ProcessList } from './process-list.ts';
import type { OwnershipServices } from './services.ts';
import type { SurveyTargets } from './surveys.ts';

export type ProcessExit = Extract<ProcessState, { alive: false }>;
type FoundProcess = Pick<Run, 'process' | 'proof'>;
/** Runs the launcher's status command. Resolves to null if the launcher has no way to report a status. */
export type AskLauncher = (instance: InstanceState) => Promise<LauncherReport | null>;

const UNKNOWN_EXIT: ProcessExit = { alive: false, exitCode: null, signal: null };
/**
 * How many server keys are kept. They include those of earlier runs, so that an instance that returns to an earlier
 * address still recognises its replicas.
 */
const REMEMBERED_SERVERS = 500;

const refOf = ({ pid, startTime }: ProcessRef): ProcessRef => ({ pid, startTime });

/** Keeps each instance's run in step with its host: takes over proven processes, and notices when they end. */
export class Tracking {
  readonly #services: OwnershipServices;
  readonly #askLauncher: AskLauncher;
  readonly #seenAlive = new WeakMap<InstanceState, { servers: CisRecord[]; at: number }>();

  constructor(services: OwnershipServices, askLauncher: AskLauncher) {
    this.#services = services;
    this.#askLauncher = askLauncher;
  }

  /** Resolves after a survey that began after this call. */
  survey(installation: string): Promise<ProcessList | null> {
    return this.#services.surveys.refresh(installation, () => this.#surveyTargetsOf(installation));
  }

  async askLauncher(instance: InstanceState): Promise<void> {
    this.#services.inventory.setLauncherReport(instance, await this.#askLauncher(instance));
  }

  /** Takes over a process that the last survey proves to be the instance's, whoever started it. */
  async takeOver(instance: InstanceState, runFields?: Partial<Run>): Promise<void> {
    const { inventory, surveys } = this.#services;
    const { run, config, formerRun } = instance;
    const list = surveys.of(instance.row.installation);
    if (!instance.managed) return;
    if (run) return list ? this.#reviewRun(instance, run, list) : undefined;
    const found = config && (await this.#findProcess(instance));
    if (!found || instance.run) return;
    const now = new Date();
    const processStartedAt =
      (list?.at ?? 0) - (list?.process(found.process?.pid ?? 0)?.ageMs ?? Number.POSITIVE_INFINITY);
    await inventory.setRun(instance, {
      key: found.process ? processKey(found.process) : now.toISOString(),
      startedAt: null,
      config,
      earlierServers: formerRun && formerRun.seenAt < processStartedAt ? formerRun.servers : [],
      ...(formerRun?.stopped && {
        respawned: { stoppedAt: new Date(formerRun.endedAt).toISOString(), at: now.toISOString() },
      }),
      ...runFields,
      ...found,
    });
    await this.takeOver(instance);
  }

  /** Resolves to how the instance's process ended, or to null while it or a successor lives. */
  async exitOf(instance: InstanceState): Promise<ProcessExit | null> {
    const { inventory, monitor } = this.#services;
    const { run } = instance;
    if (!run) return UNKNOWN_EXIT;
    const { snapshot } = monitor.pollerOf(instance) ?? {};
    const exit = await this.#ownExit(instance, run);
    if (!exit) {
      const servers = snapshot?.serversByAddress.get(instance.address ?? '');
      if (snapshot) this.#seenAlive.set(instance, { servers: servers ?? [], at: snapshot.at });
      return null;
    }
    await this.askLauncher(instance);
    await this.survey(instance.row.installation);
    const successor = await this.#findProcess(instance);
    if (instance.run !== run) return instance.run ? null : exit;
    if (!successor) return exit;
    // A start script may hand over to a server in a session of its own.
    const pid = successor.process?.pid ?? 0;
    const wasHandedOver = run.proof === 'launched' && !exit.exitCode && !exit.signal && !run.programPids?.length;
    if (instance.transition === 'STARTING' || wasHandedOver || run.programPids?.includes(pid)) {
      await inventory.setRun(instance, { ...run, ...successor });
    } else {
      await this.endRun(instance);
      await this.takeOver(instance);
    }
    return instance.run ? null : exit;
  }

  /**
   * Records the end of the run. `coexisted` lists further servers that are known not to be a later copy of the
   * instance.
   */
  async endRun(
    instance: InstanceState,
    end: { failure?: InstanceFailure | null; stopped?: boolean; coexisted?: CisRecord[] } = {},
  ) {
    const { run, formerRun } = instance;
    const seen = this.#seenAlive.get(instance);
    this.#seenAlive.delete(instance);
    const keys = [...new Set([...(seen?.servers ?? []), ...(end.coexisted ?? [])].map(serverKey))];
    const former = run && {
      servers: [...new Set([...keys, ...(formerRun?.servers ?? [])])].slice(
        0,
        Math.max(keys.length, REMEMBERED_SERVERS),
      ),
      seenAt: end.coexisted ? Date.now() : (seen?.at ?? Date.now()),
      pids: [...(run.process ? [run.process.pid] : []), ...(run.programPids ?? [])],
      endedAt: Date.now(),
      stopped: end.stopped ?? false,
      foreignStart: run.foreignStart,
    };
    await this.#services.inventory.setRun(instance, null, end.failure, former ?? undefined);
  }

  async #ownExit(instance: InstanceState, run: Run): Promise<ProcessExit | null> {
    const { installations, surveys, monitor } = this.#services;
    if (!run.process)
      return instance.launcherReport?.running === false || instance.launcher.type !== 'commands' ? UNKNOWN_EXIT : null;
    const state = await installations.host(instance.row.installation).processState(run.process);
    if (!state.alive) return state;
    // The group that the console made may live on in another server that the same script started.
    const { own } = monitor.live(instance).observation;
    const isLeftToOthers = surveys.of(instance.row.installation) && own.groupIsShared && own.family.size === 0;
    return isLeftToOthers && instance.run === run ? UNKNOWN_EXIT : null;
  }

  /** The survey may be a moment old, so a process counts only if it still lives. */
  async #findProcess(instance: InstanceState): Promise<FoundProcess | null> {
    const { installations, surveys } = this.#services;
    const { row, run, launcherReport } = instance;
    const host = installations.host(row.installation);
    const list = surveys.of(row.installation);
    if (!list) {
      if (!row.configFile || !installations.limitation(row.installation)) return null;
      const [process] = await host.findProcesses(row.configFile);
      const mark = run?.proof === 'launched' && run.process && launchMarkOf(run.process);
      return process ? { process, proof: mark === launchMarkOf(process) ? 'launched' : 'guess' } : null;
    }
    for (const [pid, proof] of this.#provenPids(instance)) {
      const process = list.process(pid);
      if (process && (await host.processState(refOf(process))).alive) return { process: refOf(process), proof };
    }
    return launcherReport?.running && !launcherReport.pid ? { process: null, proof: 'launcher' } : null;
  }

  #provenPids(instance: InstanceState): [pid: number, proof: Run['proof']][] {
    const { monitor, observer } = this.#services;
    const poller = monitor.pollerOf(instance);
    const evidence = observer.evidenceOf(instance, poller);
    const { programs, suspects } = evidence.own;
    const snapshot = poller?.current;
    const servers = snapshot?.serversByAddress.get(instance.address ?? '') ?? [];
    const senders = servers.map((server) => senderPidOf(evidence, server));
    // A program that names the file and serves the file's address has shown what it is.
    const serving = suspects.filter(({ pid, namesFile, address }) => namesFile && !address && senders.includes(pid));
    const reported =
      snapshot && instance.controlMode === 'broker'
        ? reportedProcess(evidence, snapshot.broker, snapshot.at, observer.rootOf(instance))
        : 0;
    const named = instance.launcherReport?.pid ?? 0;
    return [
      [launcherConflict(evidence, servers) ? 0 : named, 'launcher'],
      ...programs.map(({ pid }): [number, 'config-file'] => [pid, 'config-file']),
      ...serving.map(({ pid }): [number, 'broker'] => [pid, 'broker']),
      [reported, 'broker'],
    ];
  }

  /** Confirms or drops a guessed process, and records the facts that will be needed after the process has gone. */
  async #reviewRun(instance: InstanceState, run: Run, list: ProcessList): Promise<void> {
    const { inventory, monitor } = this.#services;
    if (!list.realFile(instance.row.configFile)) return;
    if (run.proof === 'guess' || !run.process) {
      const found = await this.#findProcess(instance);
      if (instance.run !== run) return;
      if (!found && run.proof === 'guess') return inventory.setRun(instance, null);
      if (!found?.process) return;
      await inventory.setRun(instance, { ...run, ...found });
      return this.takeOver(instance);
    }
    if (!list.has(run.process) && run.proof !== 'launched') return;
    const { programs } = monitor.live(instance).observation.own;
    const main = programs[0] ?? list.program(run.process.pid);
    const foreignStart: ForeignStart = {};
    // If the console ran the start script, the script is known to switch to the right user.
    if (main && run.proof !== 'launched') {
      const isByScript = run.startedAt !== null && instance.launcher.type === 'script';
      if (!isByScript && main.userId !== null && main.userId !== list.userId) foreignStart.userId = main.userId;
      if (main.supervisor) foreignStart.supervisor = main.supervisor;
    }
    const facts = {
      programPids: programs.length > 0 ? programs.map(({ pid }) => pid) : run.programPids,
      foreignStart: main ? (Object.keys(foreignStart).length > 0 ? foreignStart : undefined) : run.foreignStart,
    };
    const stored = { programPids: run.programPids, foreignStart: run.foreignStart };
    if (!isDeepStrictEqual(facts, stored)) await inventory.setRun(instance, { ...run, ...facts });
  }

  #surveyTargetsOf(installation: string): SurveyTargets {
    const { inventory, monitor } = this.#services;
    const instances = inventory.all().filter(({ row, managed }) => managed && row.installation === installation);
    const lacksIds = (instance: InstanceState) =>
      monitor
        .pollerOf(instance)
        ?.snapshot?.serversByAddress.get(instance.address ?? '')
        ?.some((server) => !processIdOf(server));
    return {
      files: instances.flatMap(({ row }) => row.configFile ?? []),
      pids: instances.flatMap(({ run, launcherReport }) =>
        run?.process && run.proof !== 'launched' ? run.process.pid : (launcherReport?.pid ?? []),
      ),
      connections: instances.some(lacksIds),
    };
  }
}
