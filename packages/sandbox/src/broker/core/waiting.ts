import { parseDuration } from '@exx/config';
import { AciError } from './responses.ts';
import type { AciCall, CallResult, Participant, Wait } from './state.ts';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The WAIT field in milliseconds; 0 for a call that does not block. */
export function waitTime({ control }: AciCall): number {
  const text = String(control.WAIT).toUpperCase();
  if (text === '' || text === 'NO') return 0;
  if (text === 'YES') return LONGEST_TIMER_MS;
  const seconds = parseDuration(text);
  if (!seconds) throw new AciError('badWait');
  return Math.min(seconds * 1000, LONGEST_TIMER_MS);
}

export const acceptsNewConversation = ({ type }: Wait) => type === 'NEW' || type === 'ANY';

/** Blocks the participant until someone calls `participant.wait.finish`, or the time is up. */
export function blockParticipant(participant: Participant, wait: Wait, ms: number): Promise<CallResult> {
  const since = Date.now();
  const waited = participant.waited[acceptsNewConversation(wait) ? 'new' : 'old'];
  waited.count++;
  const offered = acceptsNewConversation(wait)
    ? wait.services.filter((service) => !service.attachServers.has(participant))
    : [];
  for (const service of offered) service.idle.add(participant);

  return new Promise((resolve) => {
    const timer = setTimeout(() => finish({ response: 'waitTimeout' }), ms);
    function finish(result: CallResult) {
      clearTimeout(timer);
      for (const service of offered) service.idle.delete(participant);
      participant.wait = undefined;
      participant.lastActive = Date.now();
      waited.ms += participant.lastActive - since;
      resolve(result);
    }
    participant.wait = { ...wait, finish };
  });
}
