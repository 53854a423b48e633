export interface AgentRow {
  name: string;
  /** Null until it has joined, and once it is revoked. */
  credentialHash: string | null;
  tokenHash: string | null;
  tokenExpiresAt: string | null;
  /** JSON: what it told of itself when it last connected. */
  facts: string | null;
  lastSeen: string | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    agents: AgentRow;
  }
}
