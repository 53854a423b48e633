import type { Alert, AlertSeverity, AlertSubject, QueryOf } from '@exx/contract';
import { type Generated, type Selectable, sql } from 'kysely';
import type { VisibleInstallations } from '../../access/auth/visible-installations.ts';
import { alertSubjectKey } from '../../operations/requested-stops/subject-key.ts';
import type { Store } from '../../platform/store/store.ts';

interface AlertTable extends Omit<Alert, 'id' | 'subject' | 'acknowledgement' | 'inMaintenance' | 'stale'> {
  id: Generated<number>;
  /** Identifies the rule and the subject. At most one open alert has a given key. */
  key: string;
  subjectKey: string;
  /** This column and `acknowledgement` hold JSON. */
  subject: string;
  acknowledgement: string | null;
  worst: AlertSeverity;
  /** The worst severity that was put into the outbox. It is null again once the resolution has been put there. */
  announced: AlertSeverity | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    alerts: AlertTable;
  }
}

const KEPT_RESOLVED = 10_000;
const MAX_IN_RANGE = 500;

export type NewAlert = Pick<Alert, 'rule' | 'subject' | 'subjectName' | 'broker' | 'severity' | 'text' | 'since'>;

function alertOf({ key, subjectKey, worst, announced, ...row }: Selectable<AlertTable>): Alert {
  return {
    ...row,
    severity: row.resolvedAt ? worst : row.severity,
    subject: JSON.parse(row.subject),
    acknowledgement: JSON.parse(row.acknowledgement ?? 'null'),
    inMaintenance: false,
    stale: false,
  };
}

/** Open and resolved alerts in the database. */
export class AlertStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Runs `work` in one transaction. Another feature's store takes part in it by being built on `connection`. */
  atomically(work: (alertStore: AlertStore, connection: Store) => Promise<void>): Promise<void> {
    return this.#store.transaction().execute((connection) => work(new AlertStore(connection), connection));
  }

  async listOpen(): Promise<{ key: string; alert: Alert }[]> {
    const rows = await this.#store.selectFrom('alerts').selectAll().where('resolvedAt', 'is', null).execute();
    return rows.map((row) => ({ key: row.key, alert: alertOf(row) }));
  }

  async listBetween(subject: AlertSubject, from: number, to: number): Promise<Alert[]> {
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

  async listResolved({ rule, search, offset, limit }: QueryOf<'GET /alert-history'>, visible: VisibleInstallations) {
    let query = this.#store.selectFrom('alerts').where('resolvedAt', 'is not', null);
    const installation = sql<string | null>`json_extract(subject, '$.installation')`;
    if (visible) query = query.where((is) => is(installation, 'is', null).or(installation, 'in', visible));
    if (rule) query = query.where('rule', '=', rule);
    if (search) query = query.where(sql<boolean>`instr(lower(subjectName || ' ' || text), lower(${search})) > 0`);
    const rows = await query.selectAll().orderBy('resolvedAt', 'desc').limit(limit).offset(offset).execute();
    const { total } = await query.select((from) => from.fn.countAll<number>().as('total')).executeTakeFirstOrThrow();
    return { items: rows.map(alertOf), total };
  }

  /** Lists the alerts that were raised, became critical or were resolved since they were last announced. */
  async listUnannounced(): Promise<{ key: string; alert: Alert; announced: AlertSeverity | null }[]> {
    const rows = await this.#store
      .selectFrom('alerts')
      .selectAll()
      .where((is) =>
        is.or([
          is('resolvedAt', 'is not', null).and('announced', 'is not', null),
          is('resolvedAt', 'is', null).and('announced', 'is', null),
          is('resolvedAt', 'is', null).and('announced', '=', 'warning').and('severity', '=', 'critical'),
        ]),
      )
      .orderBy('id')
      .execute();
    return rows.map((row) => ({ key: row.key, alert: alertOf(row), announced: row.announced }));
  }

  async add(key: string, alert: NewAlert): Promise<Alert> {
    const { subject, severity } = alert;
    const names = { key, subjectKey: alertSubjectKey(subject), subject: JSON.stringify(subject) };
    const row = { ...alert, ...names, worst: severity, raisedAt: new Date().toISOString() };
    return alertOf(await this.#store.insertInto('alerts').values(row).returningAll().executeTakeFirstOrThrow());
  }

  async changeSeverity(id: number, { severity, text }: Pick<Alert, 'severity' | 'text'>): Promise<Alert> {
    // An escalation clears the acknowledgement, because whoever acknowledged the warning has not seen it get worse.
    const escalation = severity === 'critical' && { text, worst: severity, acknowledgement: null };
    const update = this.#store.updateTable('alerts').set({ severity, ...escalation });
    return alertOf(await update.where('id', '=', id).returningAll().executeTakeFirstOrThrow());
  }

  async setAcknowledgement(id: number, acknowledgement: NonNullable<Alert['acknowledgement']>): Promise<void> {
    const update = this.#store.updateTable('alerts').set({ acknowledgement: JSON.stringify(acknowledgement) });
    await update.where('id', '=', id).execute();
  }

  async setAnnounced(id: number, announced: AlertSeverity | null): Promise<void> {
    await this.#store.updateTable('alerts').set({ announced }).where('id', '=', id).execute();
  }

  async resolve(id: number): Promise<Alert> {
    const update = this.#store.updateTable('alerts').set({ resolvedAt: new Date().toISOString() });
    return alertOf(await update.where('id', '=', id).returningAll().executeTakeFirstOrThrow());
  }

  async pruneResolved(): Promise<void> {
    await sql`DELETE FROM alerts WHERE id IN (
      SELECT id FROM alerts WHERE resolvedAt IS NOT NULL ORDER BY resolvedAt DESC LIMIT -1 OFFSET ${KEPT_RESOLVED}
    )`.execute(this.#store);
  }
}
