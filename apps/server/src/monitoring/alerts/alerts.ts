import { EventEmitter } from 'node:events';
import type { Alert, AlertSubject, QueryOf } from '@exx/contract';
import { type Selectable, sql } from 'kysely';
import pLimit from 'p-limit';
import { isVisible, type VisibleInstallations } from '../../access/auth/visible-installations.ts';
import { alertSubjectKey } from '../../operations/requested-stops/subject-key.ts';
import { notFound } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import { Maintenance } from './maintenance.ts';
import type { AlertServices } from './services.ts';
import type { AlertTable } from './tables.ts';

const KEPT_RESOLVED = 10_000;
const MAX_IN_RANGE = 500;

/** What an alert should be now. */
export type Wanted = Pick<
  Alert,
  'rule' | 'subject' | 'subjectName' | 'broker' | 'severity' | 'text' | 'since' | 'stale'
>;

export function alertOf({ key, subjectKey, worst, announced, ...row }: Selectable<AlertTable>): Alert {
  return {
    ...row,
    severity: row.resolvedAt ? worst : row.severity,
    subject: JSON.parse(row.subject),
    acknowledgement: JSON.parse(row.acknowledgement ?? 'null'),
    inMaintenance: false,
    stale: false,
  };
}

/** Alerts about brokers and services are common to all. */
export const alertsInSight = (visible: VisibleInstallations, alerts: Alert[]) =>
  alerts.filter(({ subject }) => subject.type !== 'instance' || isVisible(visible, subject.installation));

/** The open alerts and their history. `changed` carries those that were raised, changed or resolved. */
export class Alerts extends EventEmitter<{ changed: [Alert[]] }> {
  readonly maintenance: Maintenance;
  readonly #store: Store;
  readonly #inTurn = pLimit(1);
  #open = new Map<string, Alert>();

  constructor(store: Store, estate: Pick<AlertServices, 'brokers' | 'installations' | 'inventory' | 'monitor'>) {
    super();
    this.#store = store;
    this.maintenance = new Maintenance(store, estate);
  }

  async start(): Promise<void> {
    await this.maintenance.load();
    const rows = await this.#store.selectFrom('alerts').selectAll().where('resolvedAt', 'is', null).execute();
    this.#open = new Map(rows.map((row) => [row.key, { ...alertOf(row), stale: true }]));
  }

  /** Worst first, then newest first. */
  open(visible: VisibleInstallations = null): Alert[] {
    return alertsInSight(visible, [...this.#open.values()]).sort(
      (a, b) => a.severity.localeCompare(b.severity) || b.id - a.id,
    );
  }

  byKey(): ReadonlyMap<string, Alert> {
    return this.#open;
  }

  inMaintenance(subject: AlertSubject): boolean {
    return this.maintenance.covers(subject);
  }

  /** The subject's newest alerts that overlap a range of Unix milliseconds, oldest first. */
  async between(subject: AlertSubject, from: number, to: number): Promise<Alert[]> {
    const rows = await this.#store
      .selectFrom('alerts')
      .selectAll()
      .where('subjectKey', '=', alertSubjectKey(subject))
      .where('since', '<=', new Date(to).toISOString())
      .where((is) => is('resolvedAt', 'is', null).or('resolvedAt', '>=', new Date(from).toISOString()))
      .orderBy('id', 'desc')
      .limit(MAX_IN_RANGE)
      .execute();
    return rows.reverse().map(alertOf);
  }

  async history({ rule, search, offset, limit }: QueryOf<'GET /alert-history'>, visible: VisibleInstallations) {
    let query = this.#store.selectFrom('alerts').where('resolvedAt', 'is not', null);
    const installation = sql<string | null>`json_extract(subject, '$.installation')`;
    if (visible) query = query.where((is) => is(installation, 'is', null).or(installation, 'in', visible));
    if (rule) query = query.where('rule', '=', rule);
    if (search) query = query.where(sql<boolean>`instr(lower(subjectName || ' ' || text), lower(${search})) > 0`);
    const rows = await query.selectAll().orderBy('resolvedAt', 'desc').limit(limit).offset(offset).execute();
    const { total } = await query.select((from) => from.fn.countAll<number>().as('total')).executeTakeFirstOrThrow();
    return { items: rows.map(alertOf), total };
  }

  acknowledge(id: string, user: string, note: string): Promise<Alert> {
    return this.#inTurn(async () => {
      const [key, former] = [...this.#open].find(([, alert]) => String(alert.id) === id) ?? [];
      if (!key || !former) throw notFound('open alert', id);
      const alert = { ...former, acknowledgement: { user, note, at: new Date().toISOString() } };
      const acknowledgement = JSON.stringify(alert.acknowledgement);
      await this.#store.updateTable('alerts').set({ acknowledgement }).where('id', '=', alert.id).execute();
      this.#open.set(key, alert);
      this.emit('changed', [alert]);
      return alert;
    });
  }

  /** Makes these the open alerts, in one transaction however many change. */
  settle(wanted: ReadonlyMap<string, Wanted>): Promise<void> {
    return this.#inTurn(async () => {
      const open = new Map<string, Alert>();
      const changed: Alert[] = [];
      await this.#store.transaction().execute(async (store) => {
        for (const [key, state] of wanted) {
          const former = this.#open.get(key);
          const stored = former?.severity === state.severity ? former : await write(store, key, state, former);
          const { text, stale } = state;
          const alert = { ...stored, text, stale, inMaintenance: this.inMaintenance(state.subject) };
          const same = (['severity', 'text', 'stale', 'inMaintenance'] as const).every((f) => former?.[f] === alert[f]);
          open.set(key, alert);
          if (!same) changed.push(alert);
        }
        const ended = [...this.#open].filter(([key]) => !wanted.has(key));
        for (const [, alert] of ended) changed.push(await resolve(store, alert));
        if (ended.length > 0) await prune(store);
      });
      this.#open = open;
      if (changed.length > 0) this.emit('changed', changed);
    });
  }
}

async function write(store: Store, key: string, { stale, ...state }: Wanted, former?: Alert): Promise<Alert> {
  const { subject, severity, text } = state;
  if (former) {
    // Whoever acknowledged a warning has not seen it get worse.
    const worse = severity === 'critical' && { text, worst: severity, acknowledgement: null };
    const update = store.updateTable('alerts').set({ severity, ...worse });
    return alertOf(await update.where('id', '=', former.id).returningAll().executeTakeFirstOrThrow());
  }
  const names = { key, subjectKey: alertSubjectKey(subject), subject: JSON.stringify(subject) };
  const row = { ...state, ...names, worst: severity, raisedAt: new Date().toISOString() };
  return alertOf(await store.insertInto('alerts').values(row).returningAll().executeTakeFirstOrThrow());
}

async function resolve(store: Store, { id }: Alert): Promise<Alert> {
  const update = store.updateTable('alerts').set({ resolvedAt: new Date().toISOString() });
  return alertOf(await update.where('id', '=', id).returningAll().executeTakeFirstOrThrow());
}

const prune = (store: Store) =>
  sql`DELETE FROM alerts WHERE id IN (
    SELECT id FROM alerts WHERE resolvedAt IS NOT NULL ORDER BY resolvedAt DESC LIMIT -1 OFFSET ${KEPT_RESOLVED}
  )`.execute(store);
