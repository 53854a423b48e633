import type { Channel } from '@exx/contract';
import type { Generated } from 'kysely';
import type { Store } from '../../platform/store/store.ts';

declare module '../../platform/store/store.ts' {
  interface Tables {
    /** `settings` holds JSON. The secret is a webhook's URL or the mail password. */
    channels: { id: Generated<number>; settings: string; sealedSecret: string };
  }
}

export interface StoredChannel {
  channel: Channel;
  sealedSecret: string;
}

/** Notification channels in the database. */
export class ChannelStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async list(): Promise<StoredChannel[]> {
    const rows = await this.#store.selectFrom('channels').selectAll().orderBy('id').execute();
    return rows.map(({ id, settings, sealedSecret }) => ({ channel: { id, ...JSON.parse(settings) }, sealedSecret }));
  }

  /** Updates the channel with this id, or adds a channel if there is no id. Returns the channel's id. */
  async save(id: number | undefined, settings: Omit<Channel, 'id'>, sealedSecret: string): Promise<number> {
    const row = { settings: JSON.stringify(settings), sealedSecret };
    const query =
      id === undefined
        ? this.#store.insertInto('channels').values(row).returning('id')
        : this.#store.updateTable('channels').set(row).where('id', '=', id).returning('id');
    return (await query.executeTakeFirstOrThrow()).id;
  }

  async remove(id: number): Promise<void> {
    await this.#store.deleteFrom('channels').where('id', '=', id).execute();
  }
}
