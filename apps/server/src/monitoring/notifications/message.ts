import type { Alert, Delivery } from '@exx/contract';
import { rules } from '../alerts/rule-settings.ts';

export interface NotificationMessage {
  /** The same for each attempt, so that a receiver can drop a repeat. */
  id: number;
  event: Delivery['event'];
  title: string;
  alert: Alert | null;
}

export function titleOf(event: Delivery['event'], { severity, subjectName, rule }: Alert): string {
  const state = event === 'resolved' ? 'Resolved' : `${event === 'escalated' ? 'Now ' : ''}${severity}`;
  return `[${state.toUpperCase()}] ${subjectName}: ${rules[rule].label}`;
}

export function linesOf({ alert }: NotificationMessage): string[] {
  if (!alert) return ['This channel works. Alerts will arrive here.'];
  const { text, subject, broker, since, resolvedAt, acknowledgement } = alert;
  return [
    resolvedAt ? `It was: ${text}` : text,
    subject.type === 'instance' && `Instance: ${subject.installation}/${subject.id}`,
    broker && `Broker: ${broker}`,
    `Since: ${since}`,
    resolvedAt && `Resolved: ${resolvedAt}`,
    acknowledgement && `Acknowledged by ${acknowledgement.user}${acknowledgement.note && `: ${acknowledgement.note}`}`,
  ].filter((line) => typeof line === 'string');
}

/** A failed attempt. Its text is ours, because a receiver's may repeat a secret. */
export class DeliveryError extends Error {
  /** Another attempt at this message would fail too. */
  readonly permanent: boolean;
  readonly retryAfterMs: number;

  constructor(message: string, permanent = false, retryAfterMs = 0) {
    super(message);
    this.permanent = permanent;
    this.retryAfterMs = retryAfterMs;
  }
}
