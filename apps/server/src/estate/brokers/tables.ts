export interface BrokerRow {
  name: string;
  brokerId: string;
  transport: 'stub' | 'sandbox';
  agent: string | null;
  stubLibrary: string | null;
  user: string;
  sealedPassword: string | null;
  sealedSslParameters: string | null;
  pollWatchedMs: number;
  pollIdleMs: number;
  /** The error (JSON) with which the credentials were refused; kept so that a restart does not retry them. */
  refusal: string | null;
  readOnly: 0 | 1;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    brokers: BrokerRow;
  }
}
