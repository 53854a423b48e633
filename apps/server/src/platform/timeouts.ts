export const defaultTimeouts = {
  /** For a started instance to register at its broker. */
  registerMs: 60_000,
  /** For servers to finish their conversations before a stop. */
  quiesceMs: 30_000,
  /** For a process to end after SIGTERM or its stop command. */
  terminateMs: 15_000,
  /** How long a stop watches for a supervisor that starts the process again. */
  comebackMs: 5000,
  /** Between two listings of a host's processes. */
  surveyMs: 5000,
  /** Between two evaluations of the alert rules. */
  alertRoundMs: 500,
  /** Between two readings of a broker's units of work for the alert rules. */
  unitReadingMs: 60_000,
  /** For one attempt to deliver a notification. */
  deliveryMs: 10_000,
  /** Before a failed delivery is tried again for the first time. */
  firstRetryMs: 10_000,
};

export type Timeouts = typeof defaultTimeouts;
