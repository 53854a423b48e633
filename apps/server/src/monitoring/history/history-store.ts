import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { HistoryMark } from '@exx/contract';
import { type Generated, sql } from 'kysely';
import type { Store } from '../../platform/store/store.ts';
import { DAY, MINUTE, RollUp, startOf, TIERS } from './roll-up.ts';

/** In seconds: its length, and its start in Unix time. */
interface Period {
  step: number;
  at: number;
}

export type StoredMark = Pick<HistoryMark, 'at' | 'kind' | 'text'>;

declare module '../../platform/store/store.ts' {
  interface Tables {
    /** Without a key, it has been deleted and its roll-ups are yet to go. */
    historySubjects: { id: Generated<number>; key: string | null; lastDay: number };
    historyPeriods: Period;
    historyRollUps: Period & { subject: number; figures: Uint8Array };
    historyMarks: { id: Generated<number>; key: string } & StoredMark;
  }
}

/** SQLite calls block, so one deletes about this many rows. */
const DELETE_BATCH_SIZE = 250;
const MARKS_KEPT = 200;

/** A list as one bound value, which keeps a statement short. */
const jsonList = <Value>(values: Value[]) => sql<Value>`(SELECT value FROM json_each(${JSON.stringify(values)}))`;

/** The roll-ups in the database. One caller at a time may change them. */
export class HistoryStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** In one statement, so that a write cannot come between the tiers. */
  async read(key: string, spans: { step: number; from: number; to: number }[]) {
    const selects = spans.map(
      ({ step, from, to }, span) => sql`
        SELECT ${span} AS span, r.at, r.figures
        FROM historySubjects s CROSS JOIN historyPeriods p CROSS JOIN historyRollUps r
        WHERE s.key = ${key} AND p.step = ${step} AND p.at >= ${from} AND p.at < ${to}
          AND r.step = p.step AND r.at = +p.at AND r.subject = s.id`,
    );
    const union = sql<{ span: number; at: number; figures: Uint8Array }>`${sql.join(selects, sql` UNION ALL `)}`;
    const { rows } = await union.execute(this.#store);
    return spans.map(
      (_, index) =>
        new Map(rows.filter(({ span }) => span === index).map((row) => [row.at, RollUp.decode(row.figures)])),
    );
  }

  /** Adds a minute to all tiers in one statement. A subject that has the minute is left out, so nothing counts twice. */
  async write(minute: number, rollUps: Map<string, RollUp>): Promise<void> {
    if (rollUps.size === 0) return;
    const periods = TIERS.map(({ step }) => ({ step, at: startOf(minute, step) }));
    await this.#store.insertInto('historyPeriods').orIgnore().values(periods).execute();
    const subjects = await this.#upsertSubjects([...rollUps.keys()], startOf(minute, DAY));
    const rows = [];
    for (const period of periods) {
      const stored = await this.#store
        .selectFrom('historyRollUps')
        .select(['subject', 'figures'])
        .where((row) => row.and(period))
        .where('subject', 'in', jsonList([...subjects.keys()]))
        .execute();
      if (period.step === MINUTE) for (const { subject } of stored) subjects.delete(subject);
      const former = new Map(stored.map(({ subject, figures }) => [subject, RollUp.decode(figures)]));
      for (const [subject, key] of subjects) {
        const added = rollUps.get(key);
        if (added) rows.push({ ...period, subject, figures: (former.get(subject)?.merge(added) ?? added).encode() });
      }
    }
    if (rows.length > 0) await this.#store.replaceInto('historyRollUps').values(rows).execute();
  }

  /** By count and not by age, so that a clock that is set far ahead erases nothing. */
  async trim(signal: AbortSignal, tiers = TIERS): Promise<void> {
    for (const { step, keep } of tiers) {
      const periods = this.#store.selectFrom('historyPeriods').selectAll().where('step', '=', step);
      for (const period of await periods.orderBy('at', 'desc').limit(-1).offset(keep).execute()) {
        if (signal.aborted) return;
        await this.#deletePeriod(period);
        if (step === DAY) await this.#store.deleteFrom('historySubjects').where('lastDay', '<=', period.at).execute();
      }
    }
  }

  async listKeys(): Promise<string[]> {
    const subjects = this.#store.selectFrom('historySubjects').select('key');
    const rows = await subjects.union(this.#store.selectFrom('historyMarks').select('key')).execute();
    return rows.flatMap(({ key }) => key ?? []);
  }

  /** Their roll-ups are out of reach at once, and go with the next `purge`. */
  async forget(keys: string[]): Promise<void> {
    await this.#store.updateTable('historySubjects').set({ key: null }).where('key', 'in', jsonList(keys)).execute();
    await this.#store.deleteFrom('historyMarks').where('key', 'in', jsonList(keys)).execute();
  }

  /** Takes on one batch of forgotten subjects, and says whether there was one. */
  async purge(signal: AbortSignal): Promise<boolean> {
    const forgotten = this.#store.selectFrom('historySubjects').select('id').where('key', 'is', null);
    const ids = (await forgotten.limit(DELETE_BATCH_SIZE).execute()).map(({ id }) => id);
    if (ids.length === 0) return false;
    for (const { step } of TIERS) {
      const periods = await this.#store.selectFrom('historyPeriods').select('at').where('step', '=', step).execute();
      while (periods.length > 0) {
        if (signal.aborted) return false;
        const times = periods.splice(0, Math.ceil(DELETE_BATCH_SIZE / ids.length)).map(({ at }) => at);
        const rows = this.#store.deleteFrom('historyRollUps').where('step', '=', step);
        await rows.where('at', 'in', jsonList(times)).where('subject', 'in', jsonList(ids)).execute();
        await yieldToEventLoop();
      }
    }
    await this.#store.deleteFrom('historySubjects').where('id', 'in', jsonList(ids)).execute();
    return true;
  }

  /** Adds a mark, and deletes the subject's oldest marks beyond `MARKS_KEPT`. */
  async addMark(key: string, mark: StoredMark): Promise<void> {
    const marks = this.#store.selectFrom('historyMarks').select('id').where('key', '=', key);
    const kept = marks.orderBy('id', 'desc').limit(MARKS_KEPT);
    await this.#store
      .insertInto('historyMarks')
      .values({ key, ...mark })
      .execute();
    await this.#store.deleteFrom('historyMarks').where('key', '=', key).where('id', 'not in', kept).execute();
  }

  /** Lists a subject's marks between two times in Unix milliseconds, both included. */
  listMarksBetween(key: string, from: number, to: number): Promise<StoredMark[]> {
    return this.#store
      .selectFrom('historyMarks')
      .select(['at', 'kind', 'text'])
      .where('key', '=', key)
      .where((row) => row.between('at', new Date(from).toISOString(), new Date(to).toISOString()))
      .execute();
  }

  async #deletePeriod({ step, at }: Period): Promise<void> {
    const rows = sql`historyRollUps WHERE step = ${step} AND at = ${at}`;
    const slice = sql`DELETE FROM ${rows} AND subject IN (SELECT subject FROM ${rows} LIMIT ${4 * DELETE_BATCH_SIZE})`;
    while ((await slice.execute(this.#store)).numAffectedRows) await yieldToEventLoop();
    await this.#store.deleteFrom('historyPeriods').where('step', '=', step).where('at', '=', at).execute();
  }

  async #upsertSubjects(keys: string[], lastDay: number): Promise<Map<number, string>> {
    await sql`
      INSERT INTO historySubjects (key, lastDay) SELECT value, ${lastDay} FROM json_each(${JSON.stringify(keys)})
      WHERE NOT EXISTS (SELECT 1 FROM historySubjects WHERE key = value AND lastDay >= ${lastDay})
      ON CONFLICT (key) DO UPDATE SET lastDay = excluded.lastDay`.execute(this.#store);
    const rows = await this.#store
      .selectFrom('historySubjects')
      .selectAll()
      .where('key', 'in', jsonList(keys))
      .execute();
    return new Map(rows.map(({ id, key }) => [id, key ?? '']));
  }
}
