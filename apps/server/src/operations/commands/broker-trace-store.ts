import type { BrokerTrace } from '@exx/contract';
import type { Store } from '../../platform/store/store.ts';

export interface BrokerTraceRow extends BrokerTrace {
  broker: string;
  /** `brokerId` and `brokerStart` identify the run of the broker in which the trace was set. */
  brokerId: string;
  /** In Unix seconds, by the broker's clock. */
  brokerStart: number;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    brokerTraces: BrokerTraceRow;
  }
}

export type BrokerTraceKey = Pick<BrokerTraceRow, 'broker' | 'object' | 'transport'>;

/** Stores the temporary broker traces that have yet to be reverted. */
export class BrokerTraceStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  list(broker: string): Promise<BrokerTraceRow[]> {
    return this.#store.selectFrom('brokerTraces').selectAll().where('broker', '=', broker).execute();
  }

  /** Lists the traces whose time is up, except those whose revert has already failed. */
  listDue(): Promise<BrokerTraceRow[]> {
    return this.#store
      .selectFrom('brokerTraces')
      .selectAll()
      .where('revertAt', '<=', new Date().toISOString())
      .where('revertError', 'is', null)
      .execute();
  }

  async find({ broker, object, transport }: BrokerTraceKey): Promise<BrokerTraceRow | undefined> {
    return (await this.list(broker)).find((row) => row.object === object && row.transport === transport);
  }

  async save(row: BrokerTraceRow): Promise<void> {
    await this.#store.replaceInto('brokerTraces').values(row).execute();
  }

  async remove(key: BrokerTraceKey): Promise<void> {
    await this.#deleteQuery(key).where('transport', '=', key.transport).execute();
  }

  async removeForAllTransports(key: BrokerTraceKey): Promise<void> {
    await this.#deleteQuery(key).execute();
  }

  #deleteQuery({ broker, object }: BrokerTraceKey) {
    return this.#store.deleteFrom('brokerTraces').where('broker', '=', broker).where('object', '=', object);
  }
}
