import type { Broker } from '@exx/contract';

type BrokerError = NonNullable<Broker['error']>;

export const brokerErrorText = ({ code, message }: BrokerError) =>
  code && !message.includes(code) ? `${code} ${message}` : message;

/**
 * Returns general advice, or null for errors whose message already has some: those with a code, and a missing library.
 */
export const brokerErrorAdvice = ({ code, message }: BrokerError) =>
  code || /Cannot load/.test(message) ? null : "Check the broker ID and the transport, then look at the broker's log.";
