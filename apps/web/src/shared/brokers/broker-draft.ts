import type { Broker } from '@exx/contract';

/** The form's initial values. An empty secret keeps the stored one, and null removes it. */
export const toBrokerDraft = (broker?: Broker) => ({
  name: broker?.name ?? '',
  brokerId: broker?.brokerId ?? '',
  transport: broker?.transport ?? 'stub',
  agent: broker?.agent ?? '',
  stubLibrary: broker?.stubLibrary ?? '',
  user: broker?.user ?? 'EXXC',
  password: '' as string | null,
  sslParameters: '' as string | null,
  pollWatchedMs: ((broker?.pollWatchedMs ?? 1000) / 1000) as number | string,
  pollIdleMs: ((broker?.pollIdleMs ?? 10_000) / 1000) as number | string,
});
export type BrokerDraft = ReturnType<typeof toBrokerDraft>;

export const toBrokerConnection = ({
  brokerId,
  transport,
  agent,
  stubLibrary,
  user,
  password,
  sslParameters,
}: BrokerDraft) => ({
  brokerId,
  transport,
  agent: (transport === 'stub' && agent) || null,
  stubLibrary: (transport === 'stub' && stubLibrary.trim()) || null,
  user,
  password: password === '' ? undefined : password,
  sslParameters: sslParameters === '' ? undefined : sslParameters,
});

/** Converts the form's values to a request body. The form holds the poll intervals in seconds. */
export const toBrokerSettings = (draft: BrokerDraft) => ({
  ...toBrokerConnection(draft),
  pollWatchedMs: Math.round(Number(draft.pollWatchedMs) * 1000),
  pollIdleMs: Math.round(Number(draft.pollIdleMs) * 1000),
});
