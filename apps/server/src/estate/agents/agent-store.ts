import type { Store } from '../../platform/store/store.ts';

export interface AgentRow {
  name: string;
  /** Null until the agent has joined, and again after it is revoked. */
  credentialHash: string | null;
  tokenHash: string | null;
  tokenExpiresAt: string | null;
  /** The facts that the agent reported when it last connected, as JSON. */
  facts: string | null;
  lastSeen: string | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    agents: AgentRow;
  }
}

const NO_TOKEN = { tokenHash: null, tokenExpiresAt: null };

/** The agents that were invited or have joined, in the database. */
export class AgentStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  all(): Promise<AgentRow[]> {
    return this.#store.selectFrom('agents').selectAll().orderBy('name').execute();
  }

  find(name: string): Promise<AgentRow | undefined> {
    return this.#store.selectFrom('agents').selectAll().where('name', '=', name).executeTakeFirst();
  }

  findByCredential(hash: string): Promise<AgentRow | undefined> {
    return this.#store.selectFrom('agents').selectAll().where('credentialHash', '=', hash).executeTakeFirst();
  }

  /** Resolves to false if the name is taken. */
  async add(name: string): Promise<boolean> {
    const { numInsertedOrUpdatedRows } = await this.#store
      .insertInto('agents')
      .values({ name })
      .onConflict((clash) => clash.doNothing())
      .executeTakeFirst();
    return Boolean(numInsertedOrUpdatedRows);
  }

  async update(name: string, fields: Partial<AgentRow>): Promise<void> {
    await this.#store.updateTable('agents').set(fields).where('name', '=', name).execute();
  }

  /** Checks and spends the join token in one statement, so that two agents cannot both use it. */
  async redeemToken(tokenHash: string, credentialHash: string): Promise<void> {
    await this.#store
      .updateTable('agents')
      .set({ credentialHash, ...NO_TOKEN })
      .where('tokenHash', '=', tokenHash)
      .where('tokenExpiresAt', '>', new Date().toISOString())
      .execute();
  }

  /** Deletes the agent's credential and its join token. */
  revoke(name: string): Promise<void> {
    return this.update(name, { credentialHash: null, ...NO_TOKEN });
  }

  async remove(name: string): Promise<void> {
    await this.#store.deleteFrom('agents').where('name', '=', name).execute();
  }
}
