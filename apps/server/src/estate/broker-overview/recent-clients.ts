import type { CisRecord } from '@exx/cis';
import type { MapClient } from '@exx/contract';
import { isInternalService } from '@exx/contract';
import { addressOf } from '../brokers/service-map.ts';

const KEEP_MS = 120_000;
const MAX_EDGES = 2000;

/**
 * Tracks which clients call which service. A reading rarely catches a short call, so a client is kept for a while after
 * it was last seen.
 */
export class RecentClients {
  /** Set while conversations cannot be read. */
  #error: string | null = null;
  #edges = new Map<string, MapClient & { address: string; seenAt: number }>();
  #full = false;

  record(at: number, conversations: CisRecord[]): void {
    this.#error = null;
    for (const edge of this.#edges.values()) edge.conversations = 0;
    for (const conversation of conversations) {
      const [address, user] = [addressOf(conversation), String(conversation['CLIENT-USER-ID'])];
      if (!user || isInternalService(address)) continue;
      const key = `${address}\0${user}`;
      const open = this.#edges.get(key)?.conversations ?? 0;
      this.#edges.set(key, { address, user, conversations: open + 1, seenAt: at });
    }
    const recent = [...this.#edges].filter(([, { seenAt }]) => at - seenAt <= KEEP_MS);
    this.#full = recent.length > MAX_EDGES;
    this.#edges = new Map(recent.sort(([, a], [, b]) => b.seenAt - a.seenAt).slice(0, MAX_EDGES));
  }

  fail(message: string): void {
    this.#error = message;
    this.#edges.clear();
  }

  get notice(): string | null {
    if (this.#error !== null) return `Clients are not shown, because conversations cannot be read. ${this.#error}`;
    return this.#full ? `Only the ${MAX_EDGES} latest pairs of client and service are kept.` : null;
  }

  byAddress(): Map<string, MapClient[]> {
    const clients = new Map<string, MapClient[]>();
    for (const { address, user, conversations } of this.#edges.values()) {
      const list = clients.get(address) ?? [];
      list.push({ user, conversations });
      clients.set(address, list);
    }
    return clients;
  }
}
