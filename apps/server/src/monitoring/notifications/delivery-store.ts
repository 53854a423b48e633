import type { Delivery } from '@exx/contract';
import { type Generated, type Insertable, type Selectable, sql } from 'kysely';
import type { Store } from '../../platform/store/store.ts';

/** `alert` holds JSON: the alert as it was at the time of the event, or null for a test message. */
type DeliveryTable = Omit<Delivery, 'id'> & { id: Generated<number>; alert: string };
export type DeliveryRow = Selectable<DeliveryTable>;
type AttemptOutcome = Pick<Delivery, 'attempts' | 'error' | 'nextAttemptAt'> & Partial<Pick<Delivery, 'status'>>;

declare module '../../platform/store/store.ts' {
  interface Tables {
    deliveries: DeliveryTable;
  }
}

const KEPT_DELIVERIES = 20_000;

const deliveryOf = ({ alert, ...delivery }: DeliveryRow): Delivery => delivery;

/** Waiting and past deliveries in the database. */
export class DeliveryStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async listNewest(limit: number): Promise<{ items: Delivery[]; total: number }> {
    const query = this.#store.selectFrom('deliveries');
    const rows = await query.selectAll().orderBy('id', 'desc').limit(limit).execute();
    const { total } = await query.select(sql<number>`count(*)`.as('total')).executeTakeFirstOrThrow();
    return { items: rows.map(deliveryOf), total };
  }

  findOldestWaiting(channel: number): Promise<DeliveryRow | undefined> {
    return this.#store
      .selectFrom('deliveries')
      .selectAll()
      .where('status', '=', 'waiting')
      .where('channel', '=', channel)
      .orderBy('id')
      .limit(1)
      .executeTakeFirst();
  }

  async add(row: Insertable<DeliveryTable>): Promise<Delivery> {
    return deliveryOf(await this.#store.insertInto('deliveries').values(row).returningAll().executeTakeFirstOrThrow());
  }

  async addAll(rows: Insertable<DeliveryTable>[]): Promise<void> {
    if (rows.length > 0) await this.#store.insertInto('deliveries').values(rows).execute();
  }

  async recordAttempt(id: number, outcome: AttemptOutcome): Promise<void> {
    await this.#store.updateTable('deliveries').set(outcome).where('id', '=', id).execute();
  }

  async makeWaitingDue(channel: number): Promise<void> {
    const update = this.#store.updateTable('deliveries').set({ nextAttemptAt: new Date().toISOString() });
    await update.where('status', '=', 'waiting').where('channel', '=', channel).execute();
  }

  async prune(): Promise<void> {
    await sql`DELETE FROM deliveries WHERE id <= (SELECT max(id) FROM deliveries) - ${KEPT_DELIVERIES}`.execute(
      this.#store,
    );
  }
}
