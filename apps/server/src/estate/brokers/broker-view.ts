import type { Broker } from '@exx/contract';
import type { Poller } from './poller.ts';

export const staleSinceOf = ({ current, snapshot }: Poller) =>
  snapshot && !current ? new Date(snapshot.at).toISOString() : null;

/** Used only for the label on screen. The stub transport can reach the sandbox too, which its platform name reveals. */
export const isSandbox = ({ row, snapshot }: Poller) =>
  row.transport === 'sandbox' || String(snapshot?.broker.CPLATNAME).startsWith('Sandbox on ');

export function brokerView(poller: Poller): Broker {
  const { row, state, error, snapshot } = poller;
  return {
    name: row.name,
    brokerId: row.brokerId,
    transport: row.transport,
    agent: row.agent,
    stubLibrary: row.stubLibrary,
    user: row.user,
    hasPassword: row.sealedPassword !== null,
    hasSslParameters: row.sealedSslParameters !== null,
    pollWatchedMs: row.pollWatchedMs,
    pollIdleMs: row.pollIdleMs,
    sandbox: isSandbox(poller),
    readOnly: row.readOnly === 1,
    state,
    error,
    staleSince: staleSinceOf(poller),
    version: String(snapshot?.broker['PRODUCT-VERSION'] ?? '') || null,
    licenseExpiry: String(snapshot?.broker['LICENSE-EXPIRATION-DATE'] ?? '') || null,
  };
}
