import type { BrokerTrace } from '@exx/contract';

export interface BrokerTraceRow extends BrokerTrace {
  broker: string;
  /** These two name the run of the broker in which it was set. The start is in Unix seconds, by the broker's clock. */
  brokerId: string;
  brokerStart: number;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    brokerTraces: BrokerTraceRow;
  }
}
