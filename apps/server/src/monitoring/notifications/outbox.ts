import type { Delivery } from '@exx/contract';
import { type Selectable, sql } from 'kysely';
import type { Channels, Target } from './channels.ts';
import { sendMail } from './mail.ts';
import { type Message, Undelivered } from './message.ts';
import type { NotificationServices } from './services.ts';
import type { DeliveryTable } from './tables.ts';
import { postWebhook } from './webhook.ts';

const MAX_PAUSE_MS = 15 * 60_000;
const GIVE_UP_MS = 24 * 3_600_000;
const KEPT_DELIVERIES = 20_000;

type Row = Selectable<DeliveryTable>;
const viewOf = ({ alert, ...delivery }: Row): Delivery => delivery;

/** Sends each channel's messages in order, so that "resolved" never overtakes "raised". No channel waits for another. */
export class Outbox {
  readonly #services: NotificationServices;
  readonly #channels: Channels;
  readonly #working = new Map<number, Promise<void>>();
  readonly #attempts = new Set<AbortController>();
  #closed = false;

  constructor(services: NotificationServices, channels: Channels) {
    this.#services = services;
    this.#channels = channels;
  }

  /** Begins what is due. */
  async flush(): Promise<void> {
    const { store, log } = this.#services;
    for (const { channel } of this.#channels.all()) {
      if (this.#working.has(channel.id)) continue;
      const work = this.#drain(channel.id)
        .catch((err: unknown) => log.error({ err }, 'The outbox could not be worked off'))
        .finally(() => this.#working.delete(channel.id));
      this.#working.set(channel.id, work);
    }
    await sql`DELETE FROM deliveries WHERE id <= (SELECT max(id) FROM deliveries) - ${KEPT_DELIVERIES}`.execute(store);
  }

  /** Ends a channel's back-off, once there is reason to think that it works. */
  async hurry(channel: number): Promise<void> {
    const update = this.#services.store.updateTable('deliveries').set({ nextAttemptAt: new Date().toISOString() });
    await update.where('status', '=', 'waiting').where('channel', '=', channel).execute();
  }

  async test(target: Target): Promise<Delivery> {
    const content = { event: 'test', title: '[TEST] EXX Console' } as const;
    const createdAt = new Date().toISOString();
    const failure = await this.#attempt(target, { id: 0, ...content, alert: null });
    if (!failure) await this.hurry(target.channel.id);
    const outcome = { status: failure ? 'failed' : 'delivered', error: failure?.message ?? null } as const;
    const row = { ...content, ...outcome, channel: target.channel.id, alert: 'null', attempts: 1, createdAt };
    return viewOf(
      await this.#services.store.insertInto('deliveries').values(row).returningAll().executeTakeFirstOrThrow(),
    );
  }

  async list(limit: number) {
    const query = this.#services.store.selectFrom('deliveries');
    const rows = await query.selectAll().orderBy('id', 'desc').limit(limit).execute();
    const { total } = await query.select(sql<number>`count(*)`.as('total')).executeTakeFirstOrThrow();
    return { items: rows.map(viewOf), total };
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const attempt of this.#attempts) attempt.abort();
    await Promise.all(this.#working.values());
  }

  async #drain(id: number): Promise<void> {
    const { store } = this.#services;
    const waiting = store
      .selectFrom('deliveries')
      .selectAll()
      .where('status', '=', 'waiting')
      .where('channel', '=', id);
    for (;;) {
      const row = await waiting.orderBy('id').limit(1).executeTakeFirst();
      const target = this.#channels.all().find(({ channel }) => channel.id === id && channel.enabled);
      if (this.#closed || !row || !target || Date.parse(row.nextAttemptAt ?? '') > Date.now()) return;
      const message = { id: row.id, event: row.event, title: row.title, alert: JSON.parse(row.alert) };
      const failure = await this.#attempt(target, message);
      if (failure && this.#closed) return;
      await store.updateTable('deliveries').set(this.#outcome(row, failure)).where('id', '=', row.id).execute();
    }
  }

  #outcome({ id, channel, createdAt, attempts }: Row, failure: Undelivered | null) {
    const { log, timeouts } = this.#services;
    const tried = { attempts: attempts + 1, error: failure?.message ?? null, nextAttemptAt: null };
    if (!failure) return { ...tried, status: 'delivered' as const };
    log.warn({ delivery: id, channel, reason: failure.message }, 'A notification was not delivered');
    if (failure.final || Date.now() - Date.parse(createdAt) > GIVE_UP_MS)
      return { ...tried, status: 'failed' as const };
    const pause = Math.min(Math.max(timeouts.firstRetryMs * 2 ** attempts, failure.retryAfterMs), MAX_PAUSE_MS);
    return { ...tried, nextAttemptAt: new Date(Date.now() + pause).toISOString() };
  }

  async #attempt({ channel, sealedSecret }: Target, message: Message): Promise<Undelivered | null> {
    const { vault, timeouts } = this.#services;
    const attempt = new AbortController();
    const timer = setTimeout(() => attempt.abort(), timeouts.deliveryMs);
    this.#attempts.add(attempt);
    try {
      const secret = vault.open(sealedSecret);
      if (channel.type === 'smtp') await sendMail(channel, secret, message, attempt.signal);
      else await postWebhook(channel.type, secret, message, attempt.signal);
      return null;
    } catch (error) {
      if (error instanceof Undelivered) return error;
      if (attempt.signal.aborted) return new Undelivered(`No answer within ${timeouts.deliveryMs / 1000} s.`);
      // Only the code: the message may hold part of the URL.
      return new Undelivered(`The receiver could not be reached (${(error as { code?: string }).code ?? 'no code'}).`);
    } finally {
      clearTimeout(timer);
      this.#attempts.delete(attempt);
    }
  }
}
