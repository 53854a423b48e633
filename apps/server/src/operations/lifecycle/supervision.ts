import { setTimeout as delay } from 'node:timers/promises';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { processIdOf } from '../../estate/ownership/claims.ts';
import { PeriodicTask } from '../../platform/periodic-task.ts';
import type { Startable } from '../../platform/startable.ts';
import type { Lifecycle } from './lifecycle.ts';
import type { LifecycleServices } from './services.ts';

const ROUND_MS = 500;
/** In rounds. */
const CONFIG_EVERY = 4;
/** In surveys, while nothing suggests that the instance runs. */
const STATUS_EVERY = 6;
/** How long the console's start and end wait for a slow host. */
const PATIENCE_MS = 5000;

interface Watch {
  round: number;
  surveys: number;
  surveyedAt: number;
  /** What was unexplained at the last survey. */
  puzzles: string;
  checking?: Promise<void>;
  isFailing: boolean;
}

/** Keeps instances true to their hosts: ended processes, edited files, servers started by hand. */
export function supervise(services: LifecycleServices & { lifecycle: Lifecycle }): Startable {
  const { inventory, installations, lifecycle, ownership, jobs, timeouts, log } = services;
  const { tracking } = ownership;
  const watches = new Map<string, Watch>();
  let isClosed = false;
  /** Only these have anything to check, and an estate may have thousands of others. */
  const withFiles = new Set(inventory.all().filter(({ row }) => row.configFile !== null));
  inventory.on('changed', (instance) =>
    instance.row.configFile === null ? withFiles.delete(instance) : withFiles.add(instance),
  );
  inventory.on('removed', (instance) => withFiles.delete(instance));

  /** Changes when the broker shows something that only a look at the host can explain. */
  function puzzleOf(instance: InstanceState): string {
    const { unclaimed, doubt, servers } = ownership.of(instance);
    const senders = new Set(unclaimed.map((server) => processIdOf(server) || (servers.length ? 0 : server.SEQNO)));
    return `${doubt !== null}${[...senders]}`;
  }

  async function checkInstallation(installation: string, watch: Watch): Promise<void> {
    if (installations.outage(installation)) return;
    const failures: { err: unknown; instance?: string }[] = [];
    const instances = () => [...withFiles].filter(({ row }) => row.installation === installation);
    async function forEach(check: (instance: InstanceState) => Promise<unknown> | false): Promise<void> {
      for (const instance of instances()) {
        if (isClosed || !withFiles.has(instance)) continue;
        await Promise.resolve(check(instance)).catch((err: unknown) => failures.push({ err, instance: instance.key }));
      }
    }

    if (watch.round % CONFIG_EVERY === 0) await forEach((instance) => inventory.refreshConfig(instance));
    await forEach((instance) => lifecycle.noticeExit(instance));
    const managed = instances().filter((instance) => instance.managed);
    const puzzles = managed.map(puzzleOf).join();
    const isDue = performance.now() - watch.surveyedAt >= timeouts.surveyMs;
    const isSurveying = managed.length > 0 && !isClosed && (isDue || puzzles !== watch.puzzles);
    if (isSurveying) {
      Object.assign(watch, { puzzles, surveyedAt: performance.now() });
      const asksAll = watch.surveys++ % STATUS_EVERY === 0;
      const isFree = (instance: InstanceState) => instance.managed && jobs.isIdle(instance.ref);
      const needsStatus = (instance: InstanceState) =>
        instance.run ? !instance.run.process : asksAll || ownership.of(instance).doubt !== null;
      await forEach((instance) => isFree(instance) && needsStatus(instance) && tracking.askLauncher(instance));
      await tracking.survey(installation).catch((err: unknown) => failures.push({ err }));
      // An old agent reads its whole process table for each instance.
      const isWorthIt = (instance: InstanceState) => !installations.limitation(installation) || needsStatus(instance);
      await forEach((instance) => isFree(instance) && isWorthIt(instance) && tracking.takeOver(instance));
    }
    const [first] = failures;
    if (first && !watch.isFailing) log.warn({ ...first, installation, failed: failures.length }, 'Checks are failing');
    // Only such a round makes every kind of check.
    const hasRecovered = !first && watch.isFailing && (isSurveying || managed.length === 0);
    if (hasRecovered) log.info({ installation }, 'Checks work again');
    if (first || hasRecovered) watch.isFailing = !hasRecovered;
    watch.round++;
  }

  /** An installation that is still busy with its last round sits this one out. */
  function beginRound(): void {
    for (const installation of new Set([...withFiles].map(({ row }) => row.installation))) {
      const watch = watches.get(installation) ?? {
        round: 0,
        surveys: 0,
        surveyedAt: -Infinity,
        puzzles: '',
        isFailing: false,
      };
      watches.set(installation, watch);
      watch.checking ??= checkInstallation(installation, watch).finally(() => {
        watch.checking = undefined;
      });
    }
  }

  async function roundEnded(): Promise<void> {
    const checks = Promise.all([...watches.values()].map(({ checking }) => checking));
    await Promise.race([checks, delay(PATIENCE_MS, undefined, { ref: false })]);
  }

  /** While an agent was away, files may have been edited and processes started or ended. */
  async function catchUp(host: string): Promise<void> {
    if (installations.link(host).outage) return;
    const instances = inventory.all().filter(({ row }) => installations.get(row.installation).host === host);
    for (const instance of instances) {
      await inventory.refreshConfig(instance);
      await lifecycle.noticeExit(instance);
    }
    for (const installation of new Set(instances.map(({ row }) => row.installation)))
      await tracking.survey(installation);
    for (const instance of instances) if (jobs.isIdle(instance.ref)) await tracking.takeOver(instance);
  }
  installations.on('reach', (host) =>
    catchUp(host).catch((err: unknown) => log.warn({ err, agent: host }, 'Catching up was interrupted')),
  );

  const rounds = new PeriodicTask({
    pauseMs: ROUND_MS,
    run: beginRound,
    log,
    failureMessage: 'Instances could not be checked',
  });
  return {
    async start() {
      beginRound();
      await roundEnded();
      rounds.start();
    },
    async stop() {
      isClosed = true;
      await rounds.stop();
      await roundEnded();
    },
  };
}
