import { setTimeout as delay } from 'node:timers/promises';
import type { Entry } from '../../estate/instances/entry.ts';
import { processIdOf } from '../../estate/ownership/claims.ts';
import type { Services } from '../../app/services.ts';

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
export async function supervise(services: Services): Promise<() => Promise<void>> {
  const { inventory, installations, lifecycle, ownership, jobs, timeouts, log } = services;
  const { tracking } = ownership;
  const watches = new Map<string, Watch>();
  let isClosed = false;
  /** Only these have anything to check, and an estate may have thousands of others. */
  const withFiles = new Set(inventory.all().filter(({ row }) => row.configFile !== null));
  inventory.on('changed', (entry) => (entry.row.configFile === null ? withFiles.delete(entry) : withFiles.add(entry)));
  inventory.on('removed', (entry) => withFiles.delete(entry));

  /** Changes when the broker shows something that only a look at the host can explain. */
  function puzzleOf(entry: Entry): string {
    const { unclaimed, doubt, servers } = ownership.of(entry);
    const senders = new Set(unclaimed.map((server) => processIdOf(server) || (servers.length ? 0 : server.SEQNO)));
    return `${doubt !== null}${[...senders]}`;
  }

  async function checkInstallation(installation: string, watch: Watch): Promise<void> {
    if (installations.outage(installation)) return;
    const failures: { err: unknown; instance?: string }[] = [];
    const entries = () => [...withFiles].filter(({ row }) => row.installation === installation);
    async function forEach(check: (entry: Entry) => Promise<unknown> | false): Promise<void> {
      for (const entry of entries()) {
        if (isClosed || !withFiles.has(entry)) continue;
        await Promise.resolve(check(entry)).catch((err: unknown) => failures.push({ err, instance: entry.key }));
      }
    }

    if (watch.round % CONFIG_EVERY === 0) await forEach((entry) => inventory.refreshConfig(entry));
    await forEach((entry) => lifecycle.noticeExit(entry));
    const managed = entries().filter((entry) => entry.managed);
    const puzzles = managed.map(puzzleOf).join();
    const isDue = performance.now() - watch.surveyedAt >= timeouts.surveyMs;
    const isSurveying = managed.length > 0 && !isClosed && (isDue || puzzles !== watch.puzzles);
    if (isSurveying) {
      Object.assign(watch, { puzzles, surveyedAt: performance.now() });
      const asksAll = watch.surveys++ % STATUS_EVERY === 0;
      const isFree = (entry: Entry) => entry.managed && jobs.isIdle(entry.ref);
      const needsStatus = (entry: Entry) =>
        entry.run ? !entry.run.process : asksAll || ownership.of(entry).doubt !== null;
      await forEach((entry) => isFree(entry) && needsStatus(entry) && tracking.askLauncher(entry));
      await tracking.survey(installation).catch((err: unknown) => failures.push({ err }));
      // An old agent reads its whole process table for each instance.
      const isWorthIt = (entry: Entry) => !installations.limitation(installation) || needsStatus(entry);
      await forEach((entry) => isFree(entry) && isWorthIt(entry) && tracking.takeOver(entry));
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

  beginRound();
  await roundEnded();
  const timer = setInterval(beginRound, ROUND_MS);
  return () => {
    isClosed = true;
    clearInterval(timer);
    return roundEnded();
  };
}
