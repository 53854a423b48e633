import type { DiagnosedProblem, Diagnosis, InstancesChanged, ProblemCause } from '@exx/contract';
import { isVisible, type VisibleInstallations } from '../../access/auth/visible-installations.ts';
import type { Poller } from '../../estate/brokers/poller.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { detectInstanceProblems } from './instance-problems.ts';
import { clipped, LogTails } from './log-evidence.ts';
import { type DetectedProblem, type DiagnosisLimits, defaultLimits } from './rules/rule.ts';
import { ServiceWindows } from './rules/service-windows.ts';
import { RunHistory } from './run-history.ts';
import { detectServiceProblems } from './service-problems.ts';
import type { DiagnosisServices } from './services.ts';
import { filterVisibleProblems } from './visible-problems.ts';
import { withAlerts } from './with-alerts.ts';

const MAX = { problems: 100, unknown: 10, lines: 30, diffLines: 60 };
const DAY_MS = 86_400_000;
const PEAK_KEPT_MS = 60_000;
/** What a change to the attribute file can bring about. */
const BROKER_CONFIG_CAUSES: ProblemCause[] = ['service-not-defined', 'bad-credentials', 'not-registered', 'saturated'];
/** Within one severity: what takes most with it comes first. */
const RANKS: Partial<Record<ProblemCause, number>> = { 'broker-unreadable': -1, saturated: 1, alert: 2 };

const worstFirst = (a: DiagnosedProblem, b: DiagnosedProblem) =>
  a.severity.localeCompare(b.severity) ||
  (RANKS[a.cause] ?? 0) - (RANKS[b.cause] ?? 0) ||
  b.since.localeCompare(a.since) ||
  a.id.localeCompare(b.id);

/** One pass over the estate. */
export interface DiagnosisContext {
  services: DiagnosisServices;
  limits: DiagnosisLimits;
  runs: RunHistory;
  tails: LogTails;
  windows: ServiceWindows;
  statusSince: WeakMap<InstanceState, number>;
  brokerInstances: Map<Poller, InstanceState>;
  isOpen(id: string): boolean;
  peakOf(service: { broker: string; address: string }): Promise<number | null>;
  detected: DetectedProblem[];
  unknown: { text: string; installation?: string }[];
}

type DiagnosisResult = Pick<DiagnosisContext, 'unknown'> & { problems: DiagnosedProblem[] };

/** Applies the rules to what the console has already measured. It never calls a broker. */
export class Diagnoser {
  readonly #state: Pick<DiagnosisContext, 'services' | 'limits' | 'runs' | 'tails' | 'windows' | 'statusSince'>;
  readonly #peaks = { at: 0, byService: new Map<string, Promise<number | null>>() };
  #since = new Map<string, string>();
  #running: Promise<DiagnosisResult> | undefined;

  constructor(services: DiagnosisServices, limits = defaultLimits) {
    const { monitor, traffic, brokers, inventory } = services;
    const windows = new ServiceWindows(monitor, limits.windowMs);
    const tails = new LogTails(services, limits.rereadLogMs);
    this.#state = { services, limits, windows, tails, runs: new RunHistory(), statusSince: new WeakMap() };
    traffic.on('changed', (name) => {
      const poller = brokers.find(name);
      if (poller) windows.record(poller);
    });
    inventory.on('changed', (instance) => this.#state.runs.of(instance));
    monitor.on('changed', (changes) => this.#noteStatus(changes));
    this.#noteStatus({ at: Date.now(), added: monitor.views(), changed: [], removed: [] });
  }

  /** Callers at the same time share one pass. */
  async diagnose(visible: VisibleInstallations = null): Promise<Diagnosis> {
    this.#running ??= this.#runRules().finally(() => {
      this.#running = undefined;
    });
    const result = await this.#running;
    const problems = filterVisibleProblems(this.#state.services, result.problems, visible);
    const unknown = result.unknown.flatMap(({ text, installation }) =>
      !installation || isVisible(visible, installation) ? text : [],
    );
    if (unknown.length > MAX.unknown) unknown.push(`And ${unknown.splice(MAX.unknown).length} more.`);
    return { items: problems.slice(0, MAX.problems), total: problems.length, unknown };
  }

  #noteStatus({ at, added, changed }: InstancesChanged): void {
    const { services, runs, statusSince } = this.#state;
    for (const view of [...added, ...changed]) {
      const instance = view.status && services.inventory.find(view);
      if (!instance) continue;
      statusSince.set(instance, at);
      runs.of(instance).wasOnline ||= view.status === 'ONLINE';
    }
  }

  #peakOf(service: { broker: string; address: string }): Promise<number | null> {
    if (Date.now() - this.#peaks.at > PEAK_KEPT_MS)
      Object.assign(this.#peaks, { at: Date.now(), byService: new Map() });
    const key = `${service.broker} ${service.address}`;
    const peak =
      this.#peaks.byService.get(key) ??
      this.#state.services.history.peak({ type: 'service', ...service }, 'demand', DAY_MS);
    this.#peaks.byService.set(key, peak);
    return peak;
  }

  async #runRules(): Promise<DiagnosisResult> {
    const { services } = this.#state;
    const brokerInstances = new Map<Poller, InstanceState>();
    for (const instance of services.inventory.all()) {
      const poller = instance.controlMode === 'broker' && services.monitor.pollerOf(instance);
      if (poller && !brokerInstances.get(poller)?.run) brokerInstances.set(poller, instance);
    }
    const context: DiagnosisContext = {
      ...this.#state,
      brokerInstances,
      isOpen: (id) => this.#since.has(id),
      peakOf: (service) => this.#peakOf(service),
      detected: [],
      unknown: [],
    };
    detectInstanceProblems(context);
    await detectServiceProblems(context);
    const { detected, unknown } = context;
    const now = new Date().toISOString();
    this.#since = new Map(detected.map(({ id, since }) => [id, since ?? this.#since.get(id) ?? now]));
    const found = await Promise.all(detected.map((problem) => this.#completeProblem(problem, brokerInstances)));
    return { problems: withAlerts(services, found).sort(worstFirst), unknown };
  }

  async #completeProblem(
    { instances, evidence, ...problem }: DetectedProblem,
    brokerInstances: Map<Poller, InstanceState>,
  ): Promise<DiagnosedProblem> {
    const { services, limits, runs } = this.#state;
    const { id, cause, broker, lastLines = [] } = problem;
    const since = this.#since.get(id) ?? '';
    const poller = BROKER_CONFIG_CAUSES.includes(cause) && services.brokers.find(broker ?? '');
    const suspects = [...instances, poller && brokerInstances.get(poller)].flatMap((instance) =>
      instance
        ? [runs.findSuspectChange(instance, { id, since: Date.parse(since) }, limits.changeMs, services.revisions)]
        : [],
    );
    const change = (await Promise.all(suspects)).find(Boolean);
    const logged = instances.find((instance) => instance.managed);
    return {
      ...problem,
      since,
      instances: instances.map(({ ref, row }) => ({ ...ref, name: row.name })),
      evidence: Object.entries(evidence).flatMap(([label, text]) => (text ? [{ label, text }] : [])),
      lastLines: lastLines.slice(-MAX.lines).map(clipped),
      change: change
        ? {
            ...change,
            diff: change.diff.slice(0, MAX.diffLines),
            omittedDiffLines: change.omittedDiffLines + Math.max(0, change.diff.length - MAX.diffLines),
          }
        : null,
      alerts: [],
      remedies: [...problem.remedies, ...(logged ? [{ type: 'log', instance: logged.ref, time: since } as const] : [])],
    };
  }
}
