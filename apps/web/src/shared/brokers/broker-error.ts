import type { Broker } from '@exx/contract';

type BrokerError = NonNullable<Broker['error']>;

export const brokerErrorText = ({ code, message }: BrokerError) =>
  code && !message.includes(code) ? `${code} ${message}` : message;

/** The message of an error with a code, or of a missing library, already ends with its next step. */
export const brokerErrorAdvice = ({ code, message }: BrokerError) =>
  code || /Cannot load/.test(message) ? null : "Check the broker ID and the transport, then look at the broker's log.";
