import type { AlertSubject } from '@exx/contract';
import { instanceKey } from '../../platform/instance-key.ts';

export function alertSubjectKey(subject: AlertSubject): string {
  if (subject.type === 'instance') return `instance ${instanceKey(subject)}`;
  return subject.type === 'broker' ? `broker ${subject.broker}` : `service ${subject.broker} ${subject.address}`;
}
