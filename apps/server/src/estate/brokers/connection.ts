import { CisClient, CisError, type Transport, type TransportChoice } from '@exx/cis';
import { parseBrokerId, sameBroker } from '@exx/config';
import type { Broker, BrokerConnection } from '@exx/contract';
import { invalid, messageOf } from '../../platform/errors/refusal.ts';
import { isLoopback } from '../../platform/loopback.ts';
import type { Vault } from '../../platform/secrets/vault.ts';
import type { BrokerRow } from './broker-store.ts';

export type StoredConnection = Pick<
  BrokerRow,
  'brokerId' | 'transport' | 'agent' | 'stubLibrary' | 'user' | 'sealedPassword' | 'sealedSslParameters'
>;

/** Converts a connection to its stored form. A secret that is absent or unchanged keeps its sealed value. */
export function storedConnection(given: BrokerConnection, vault: Vault, former?: StoredConnection): StoredConnection {
  function sealed(secret: string | null | undefined, stored: string | null = null) {
    if (secret === undefined || (stored !== null && vault.open(stored) === secret)) return stored;
    return secret ? vault.seal(secret) : null;
  }
  return {
    brokerId: given.brokerId,
    transport: given.transport,
    agent: given.agent ?? null,
    stubLibrary: given.stubLibrary ?? null,
    user: given.user,
    sealedPassword: sealed(given.password, former?.sealedPassword),
    sealedSslParameters: sealed(given.sslParameters, former?.sealedSslParameters),
  };
}

export type AgentTransports = (agent: string, library: string | undefined) => Transport;

export function transportOf(
  { transport, agent, stubLibrary }: Pick<BrokerConnection, 'transport' | 'agent' | 'stubLibrary'>,
  throughAgent?: AgentTransports,
): TransportChoice {
  const library = stubLibrary ?? undefined;
  if (!agent) return transport === 'stub' ? { kind: 'stub', library } : { kind: 'sandbox' };
  if (transport !== 'stub') throw invalid({ agent: 'An agent reaches a broker through the stub library only.' });
  if (!throughAgent) throw new CisError('unsupported', `This cannot be tried through the agent on ${agent}.`);
  return { kind: 'stub', library, elsewhere: () => throughAgent(agent, library) };
}

/** Whether a broker ID, as written on `host`, means this broker. `localhost` is another machine on every host. */
export function brokerIdMatches(row: BrokerRow, brokerId: string, host: string): boolean {
  if (!sameBroker(row.brokerId, brokerId)) return false;
  return (row.agent ?? 'local') === host || !isLoopback(parseBrokerId(brokerId)?.host ?? '');
}

export function clientFor(connection: StoredConnection, vault: Vault, throughAgent?: AgentTransports): CisClient {
  const { brokerId, user, sealedPassword, sealedSslParameters } = connection;
  return new CisClient({
    brokerId,
    transport: transportOf(connection, throughAgent),
    user,
    password: sealedPassword === null ? undefined : vault.open(sealedPassword),
    sslParameters: sealedSslParameters === null ? undefined : vault.open(sealedSslParameters),
  });
}

export const brokerErrorOf = (error: unknown): NonNullable<Broker['error']> => ({
  code: error instanceof CisError ? (error.code ?? null) : null,
  message: messageOf(error),
});
