import type { Delivery } from '@exx/contract';
import type { StoredChannel } from './channel-store.ts';
import type { Channels } from './channels.ts';
import { type DeliveryRow, DeliveryStore } from './delivery-store.ts';
import { sendMail } from './mail.ts';
import { DeliveryError, type NotificationMessage } from './message.ts';
import type { NotificationServices } from './services.ts';
import { postWebhook } from './webhook.ts';

const MAX_PAUSE_MS = 15 * 60_000;
const GIVE_UP_MS = 24 * 3_600_000;

/** Sends each channel's messages in order, so that "resolved" never overtakes "raised". No channel waits for another. */
export class Outbox {
  readonly #services: NotificationServices;
  readonly #store: DeliveryStore;
  readonly #channels: Channels;
  readonly #draining = new Map<number, Promise<void>>();
  readonly #attempts = new Set<AbortController>();
  #closed = false;

  constructor(services: NotificationServices, channels: Channels) {
    this.#services = services;
    this.#store = new DeliveryStore(services.store);
    this.#channels = channels;
  }

  /** Begins what is due. */
  async flush(): Promise<void> {
    const { log } = this.#services;
    for (const { channel } of this.#channels.all()) {
      if (this.#draining.has(channel.id)) continue;
      const work = this.#drain(channel.id)
        .catch((err: unknown) => log.error({ err }, 'The outbox could not be worked off'))
        .finally(() => this.#draining.delete(channel.id));
      this.#draining.set(channel.id, work);
    }
    await this.#store.prune();
  }

  /** Ends a channel's back-off, once there is reason to think that it works. */
  async retryNow(channel: number): Promise<void> {
    await this.#store.makeWaitingDue(channel);
  }

  async test(stored: StoredChannel): Promise<Delivery> {
    const content = { event: 'test', title: '[TEST] EXX Console' } as const;
    const createdAt = new Date().toISOString();
    const failure = await this.#attempt(stored, { id: 0, ...content, alert: null });
    if (!failure) await this.retryNow(stored.channel.id);
    const outcome = { status: failure ? 'failed' : 'delivered', error: failure?.message ?? null } as const;
    const row = { ...content, ...outcome, channel: stored.channel.id, alert: 'null', attempts: 1, createdAt };
    return this.#store.add(row);
  }

  list(limit: number) {
    return this.#store.listNewest(limit);
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const attempt of this.#attempts) attempt.abort();
    await Promise.all(this.#draining.values());
  }

  async #drain(id: number): Promise<void> {
    for (;;) {
      const row = await this.#store.findOldestWaiting(id);
      const stored = this.#channels.all().find(({ channel }) => channel.id === id && channel.enabled);
      if (this.#closed || !row || !stored || Date.parse(row.nextAttemptAt ?? '') > Date.now()) return;
      const message = { id: row.id, event: row.event, title: row.title, alert: JSON.parse(row.alert) };
      const failure = await this.#attempt(stored, message);
      if (failure && this.#closed) return;
      await this.#store.recordAttempt(row.id, this.#outcome(row, failure));
    }
  }

  #outcome({ id, channel, createdAt, attempts }: DeliveryRow, failure: DeliveryError | null) {
    const { log, timeouts } = this.#services;
    const tried = { attempts: attempts + 1, error: failure?.message ?? null, nextAttemptAt: null };
    if (!failure) return { ...tried, status: 'delivered' as const };
    log.warn({ delivery: id, channel, reason: failure.message }, 'A notification was not delivered');
    if (failure.permanent || Date.now() - Date.parse(createdAt) > GIVE_UP_MS)
      return { ...tried, status: 'failed' as const };
    const pause = Math.min(Math.max(timeouts.firstRetryMs * 2 ** attempts, failure.retryAfterMs), MAX_PAUSE_MS);
    return { ...tried, nextAttemptAt: new Date(Date.now() + pause).toISOString() };
  }

  async #attempt(
    { channel, sealedSecret }: StoredChannel,
    message: NotificationMessage,
  ): Promise<DeliveryError | null> {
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
      if (error instanceof DeliveryError) return error;
      if (attempt.signal.aborted) return new DeliveryError(`No answer within ${timeouts.deliveryMs / 1000} s.`);
      // Only the code: the message may hold part of the URL.
      return new DeliveryError(
        `The receiver could not be reached (${(error as { code?: string }).code ?? 'no code'}).`,
      );
    } finally {
      clearTimeout(timer);
      this.#attempts.delete(attempt);
    }
  }
}
