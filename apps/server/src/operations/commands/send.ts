import { type CisCommand, CisError, type CisErrorKind } from '@exx/cis';
import type { Poller } from '../../estate/brokers/poller.ts';
import { Refusal } from '../../platform/errors/refusal.ts';

const NO_ANSWER: CisErrorKind[] = ['timeout', 'unreachable', 'closed', 'stub', 'layout', 'unknown'];
const UNKNOWN = 'outcome-unknown';

export const isNoAnswer = (error: unknown): error is CisError =>
  error instanceof CisError && NO_ANSWER.includes(error.kind);

export const isUnknownOutcome = (error: unknown) => error instanceof Refusal && error.code === UNKNOWN;

/** Sends a command without retrying. A missing answer is reported as an unknown outcome, not as a refusal. */
export async function send(poller: Poller, command: CisCommand): Promise<void> {
  try {
    await poller.command(command);
  } catch (error) {
    if (!isNoAnswer(error)) throw error;
    const detail = `The outcome is unknown: ${poller.row.name} may have carried the command out. It was not sent again; look before you repeat it.`;
    throw new Refusal(504, UNKNOWN, `${detail} ${error.message}`);
  }
}
