import type { HistoryKpi, HistoryMark, HistorySubject, Instance, KpiHistory, KpiSample } from '@exx/contract';
import { HistoryStore, type StoredMark } from './history-store.ts';
import { Recorder } from './recorder.ts';
import type { HistoryServices } from './services.ts';
import { currentSamples, historySubjectKey, instanceFigures, KPIS } from './subjects.ts';

type HistoryDependencies = Pick<HistoryServices, 'store' | 'log' | 'monitor' | 'inventory' | 'brokers' | 'traffic'>;

/** A late timer is made up for. A longer silence is a gap. */
const LATE_SECONDS = 3;
const RETRY_MS = 10_000;
const SAMPLE_SECONDS = 300;

const nowSecond = () => Math.floor(Date.now() / 1000);
/** Figures are stored with about seven digits. */
const rounded = (value: number | undefined) =>
  value === undefined ? null : Number.isInteger(value) ? value : Number(value.toPrecision(5));

/** The KPIs of instances, services and brokers over time. */
export class History {
  readonly #services: HistoryDependencies;
  readonly #historyStore: HistoryStore;
  readonly #recorder: Recorder;
  readonly #closing = new AbortController();
  #timer: NodeJS.Timeout | undefined;
  #persisting: Promise<void> | undefined;
  #lastSecond = 0;
  #retryAt = 0;
  /** At the start too, for a deletion that the last run did not finish. */
  #mayNeedPurge = true;
  readonly #deletedKeys = new Set<string>();

  constructor(services: HistoryDependencies) {
    this.#services = services;
    this.#historyStore = new HistoryStore(services.store);
    this.#recorder = new Recorder(this.#historyStore);
  }

  async start(): Promise<void> {
    const { inventory, brokers } = this.#services;
    for (const key of await this.#historyStore.listKeys()) {
      const [type, owner = '', id = ''] = key.split(' ');
      if (!(type === 'instance' ? inventory.find({ installation: owner, id }) : brokers.find(owner))) this.#forget(key);
    }
    inventory.on('removed', ({ ref }) => this.#forget(historySubjectKey({ type: 'instance', ...ref })));
    brokers.on('changed', (broker) => {
      if (!brokers.find(broker)) this.#forgetBroker(broker).catch((err: unknown) => this.#onWriteFailure(err));
    });
    this.#tick();
  }

  async stop(): Promise<void> {
    this.#closing.abort();
    clearTimeout(this.#timer);
    await this.#persisting;
    await this.#recorder.flush().catch((err: unknown) => this.#onWriteFailure(err));
  }

  /** Times are Unix milliseconds. */
  async query(subject: HistorySubject, span: { from: number; to: number; points: number }): Promise<KpiHistory> {
    const seconds = { from: Math.floor(span.from / 1000), to: Math.ceil(span.to / 1000), points: span.points };
    const { from, step, points } = await this.#recorder.read(historySubjectKey(subject), seconds, nowSecond());
    const series = KPIS[subject.type].map((kpi, index) => {
      const figures = points.map((point) => point.of(index));
      const column = (part: 'min' | 'mean' | 'max') => figures.map((each) => rounded(each?.[part]));
      return [kpi, { min: column('min'), mean: column('mean'), max: column('max') }];
    });
    return { from: from * 1000, stepMs: step * 1000, now: Date.now(), series: Object.fromEntries(series) };
  }

  /** The highest value of about the last `withinMs`, or null if none was measured. */
  async peak(subject: HistorySubject, kpi: HistoryKpi, withinMs: number): Promise<number | null> {
    const to = Date.now();
    const { series } = await this.query(subject, { from: to - withinMs, to, points: 1500 });
    const values = series[kpi]?.max.filter((value) => value !== null) ?? [];
    return values.length > 0 ? Math.max(...values) : null;
  }

  /** The points of the last five minutes at which a figure changed, up to the present ones. */
  samples(view: Instance): KpiSample[] {
    const key = historySubjectKey({ type: 'instance', installation: view.installation, id: view.id });
    const samples: KpiSample[] = [];
    function add(at: number, [active = null, busy = null, pending = null]: (number | null | undefined)[]) {
      const last = samples.at(-1) ?? [0, null, null, null];
      if (last[1] !== active || last[2] !== busy || last[3] !== pending) samples.push([at, active, busy, pending]);
    }
    for (let second = this.#lastSecond - SAMPLE_SECONDS; second <= this.#lastSecond; second++) {
      const rollUp = this.#recorder.recent.rollUp(key, second, 1);
      add(
        second * 1000,
        KPIS.instance.map((_, index) => rollUp.of(index)?.mean),
      );
    }
    add(Date.now(), instanceFigures(view));
    return samples;
  }

  /** Keeps an event that has no record of its own. It never fails: what it marks has happened either way. */
  async mark(subject: HistorySubject, kind: HistoryMark['kind'], text: string, at = Date.now()): Promise<void> {
    try {
      await this.#historyStore.addMark(historySubjectKey(subject), { kind, text, at: new Date(at).toISOString() });
    } catch (err) {
      this.#services.log.warn({ err }, 'A mark could not be added to the history');
    }
  }

  /** Lists what `mark` has recorded between two times in Unix milliseconds. */
  listMarksBetween(subject: HistorySubject, from: number, to: number): Promise<StoredMark[]> {
    return this.#historyStore.listMarksBetween(historySubjectKey(subject), from, to);
  }

  /** Samples are taken just after each full second, so this uses a timer aligned to the clock, not a PeriodicTask. */
  #tick(): void {
    const now = nowSecond();
    const missed = now - this.#lastSecond;
    for (let second = missed > 0 && missed <= LATE_SECONDS ? this.#lastSecond + 1 : now; second <= now; second++) {
      this.#recorder.record(second, currentSamples(this.#services));
    }
    this.#lastSecond = now;
    this.#timer = setTimeout(() => this.#tick(), 1005 - (Date.now() % 1000));
    if (performance.now() < this.#retryAt) return;
    this.#persisting ??= this.#persist()
      .catch((err: unknown) => this.#onWriteFailure(err))
      .finally(() => {
        this.#persisting = undefined;
      });
  }

  async #persist(): Promise<void> {
    const { signal } = this.#closing;
    const deleted = [...this.#deletedKeys];
    if (deleted.length > 0) {
      await this.#historyStore.forget(deleted);
      for (const key of deleted) this.#deletedKeys.delete(key);
      this.#mayNeedPurge = true;
    }
    if (await this.#recorder.flush()) await this.#historyStore.trim(signal);
    if (this.#mayNeedPurge) this.#mayNeedPurge = await this.#historyStore.purge(signal);
  }

  #onWriteFailure(err: unknown): void {
    this.#retryAt = performance.now() + RETRY_MS;
    this.#services.log.error({ err }, 'The history could not be written');
  }

  #forget(key: string): void {
    this.#recorder.recent.forget(key);
    this.#deletedKeys.add(key);
  }

  async #forgetBroker(broker: string): Promise<void> {
    for (const key of [...this.#recorder.recent.keys(), ...(await this.#historyStore.listKeys())]) {
      const [type, owner] = key.split(' ');
      if (type !== 'instance' && owner === broker) this.#forget(key);
    }
  }
}
