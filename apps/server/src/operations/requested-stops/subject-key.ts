import type { AlertSubject } from '@exx/contract';
import { keyOf } from '../../platform/instance-key.ts';

export function subjectKey(subject: AlertSubject): string {
  if (subject.type === 'instance') return `instance ${keyOf(subject)}`;
  return subject.type === 'broker' ? `broker ${subject.broker}` : `service ${subject.broker} ${subject.address}`;
}
