import { parseBrokerId } from '@exx/config';
import type { InstanceStatus } from '@exx/contract';
import type { InstanceState } from '../../instances/instance-state.ts';

export type StatusWithReason = [status: InstanceStatus, reason: string | null];

export function unknownBroker({ settings }: InstanceState): string {
  // Show only the host and port, because the broker ID as written may hold a key password.
  const id = parseBrokerId(settings?.brokerId ?? '');
  const where = id ? ` (${[id.host, id.port].filter(Boolean).join(':')})` : '';
  return `broker${where} has not been added to the console.`;
}
