import type { DiagnosedProblem, Diagnosis, InstancesChanged, ProblemCause } from '@exx/contract';
import { isVisible, type VisibleInstallations } from '../../access/auth/visible-installations.ts';
import type { Poller } from '../../estate/brokers/poller.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { examineInstances } from './examine-instances.ts';
import { examineServices } from './examine-services.ts';
import { clipped, LogTails } from './log-evidence.ts';
import { narrow } from './narrow.ts';
import { defaultLimits, type Finding, type Limits } from './rules/finding.ts';
import { ServiceWindows } from './rules/service-windows.ts';
import { Runs } from './runs.ts';
import type { DiagnosisServices } from './services.ts';
import { withAlerts } from './with-alerts.ts';

const MOST = { troubles: 100, unknown: 10, lines: 30, diffLines: 60 };
const DAY_MS = 86_400_000;
const PEAK_KEPT_MS = 60_000;
/** What a change to the attribute file can bring about. */
const BROKER_MADE: ProblemCause[] = ['service-not-defined', 'bad-credentials', 'not-registered', 'saturated'];
/** Within one severity: what takes most with it comes first. */
const RANKS: Partial<Record<ProblemCause, number>> = { 'broker-unreadable': -1, saturated: 1, alert: 2 };

const worstFirst = (a: DiagnosedProblem, b: DiagnosedProblem) =>
  a.severity.localeCompare(b.severity) ||
  (RANKS[a.cause] ?? 0) - (RANKS[b.cause] ?? 0) ||
  b.since.localeCompare(a.since) ||
  a.id.localeCompare(b.id);

/** One pass over the estate. */
export interface Examination {
  services: DiagnosisServices;
  limits: Limits;
  runs: Runs;
  tails: LogTails;
  windows: ServiceWindows;
  statusSince: WeakMap<InstanceState, number>;
  brokerEntries: Map<Poller, InstanceState>;
  isOpen(id: string): boolean;
  peakOf(service: { broker: string; address: string }): Promise<number | null>;
  findings: Finding[];
  unknown: { text: string; installation?: string }[];
}

type Pass = Pick<Examination, 'unknown'> & { troubles: DiagnosedProblem[] };

/** Applies the rules to what the console has already measured. It never calls a broker. */
export class Diagnoser {
  readonly #parts: Pick<Examination, 'services' | 'limits' | 'runs' | 'tails' | 'windows' | 'statusSince'>;
  readonly #peaks = { at: 0, byService: new Map<string, Promise<number | null>>() };
  #since = new Map<string, string>();
  #running: Promise<Pass> | undefined;

  constructor(services: DiagnosisServices, limits = defaultLimits) {
    const { monitor, traffic, brokers, inventory } = services;
    const windows = new ServiceWindows(monitor, limits.windowMs);
    const tails = new LogTails(services, limits.rereadLogMs);
    this.#parts = { services, limits, windows, tails, runs: new Runs(), statusSince: new WeakMap() };
    traffic.on('changed', (name) => {
      const poller = brokers.find(name);
      if (poller) windows.record(poller);
    });
    inventory.on('changed', (instance) => this.#parts.runs.of(instance));
    monitor.on('changed', (changes) => this.#noteStatus(changes));
    this.#noteStatus({ at: Date.now(), added: monitor.views(), changed: [], removed: [] });
  }

  /** Callers at the same time share one pass. */
  async diagnose(visible: VisibleInstallations = null): Promise<Diagnosis> {
    this.#running ??= this.#examine().finally(() => {
      this.#running = undefined;
    });
    const pass = await this.#running;
    const troubles = narrow(this.#parts.services, pass.troubles, visible);
    const unknown = pass.unknown.flatMap(({ text, installation }) =>
      !installation || isVisible(visible, installation) ? text : [],
    );
    if (unknown.length > MOST.unknown) unknown.push(`And ${unknown.splice(MOST.unknown).length} more.`);
    return { items: troubles.slice(0, MOST.troubles), total: troubles.length, unknown };
  }

  #noteStatus({ at, added, changed }: InstancesChanged): void {
    const { services, runs, statusSince } = this.#parts;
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
      this.#parts.services.history.peak({ type: 'service', ...service }, 'demand', DAY_MS);
    this.#peaks.byService.set(key, peak);
    return peak;
  }

  async #examine(): Promise<Pass> {
    const { services } = this.#parts;
    const brokerEntries = new Map<Poller, InstanceState>();
    for (const instance of services.inventory.all()) {
      const poller = instance.controlMode === 'broker' && services.monitor.pollerOf(instance);
      if (poller && !brokerEntries.get(poller)?.run) brokerEntries.set(poller, instance);
    }
    const examination: Examination = {
      ...this.#parts,
      brokerEntries,
      isOpen: (id) => this.#since.has(id),
      peakOf: (service) => this.#peakOf(service),
      findings: [],
      unknown: [],
    };
    examineInstances(examination);
    await examineServices(examination);
    const { findings, unknown } = examination;
    const now = new Date().toISOString();
    this.#since = new Map(findings.map(({ id, since }) => [id, since ?? this.#since.get(id) ?? now]));
    const found = await Promise.all(findings.map((finding) => this.#troubleOf(finding, brokerEntries)));
    return { troubles: withAlerts(services, found).sort(worstFirst), unknown };
  }

  async #troubleOf(
    { entries, evidence, ...finding }: Finding,
    brokerEntries: Map<Poller, InstanceState>,
  ): Promise<DiagnosedProblem> {
    const { services, limits, runs } = this.#parts;
    const { id, cause, broker, lastLines = [] } = finding;
    const since = this.#since.get(id) ?? '';
    const poller = BROKER_MADE.includes(cause) && services.brokers.find(broker ?? '');
    const suspects = [...entries, poller && brokerEntries.get(poller)].flatMap((instance) =>
      instance ? [runs.suspect(instance, { id, since: Date.parse(since) }, limits.changeMs, services.revisions)] : [],
    );
    const change = (await Promise.all(suspects)).find(Boolean);
    const logged = entries.find((instance) => instance.managed);
    return {
      ...finding,
      since,
      instances: entries.map(({ ref, row }) => ({ ...ref, name: row.name })),
      evidence: Object.entries(evidence).flatMap(([label, text]) => (text ? [{ label, text }] : [])),
      lastLines: lastLines.slice(-MOST.lines).map(clipped),
      change: change
        ? {
            ...change,
            diff: change.diff.slice(0, MOST.diffLines),
            omittedDiffLines: change.omittedDiffLines + Math.max(0, change.diff.length - MOST.diffLines),
          }
        : null,
      alerts: [],
      remedies: [...finding.remedies, ...(logged ? [{ type: 'log', instance: logged.ref, time: since } as const] : [])],
    };
  }
}
