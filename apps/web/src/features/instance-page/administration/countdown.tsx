import { formatDuration } from '@exx/text';
import { formatTime } from '../../../lib/format.ts';
import { useNow } from '../../../shared/status/time.tsx';

export function Countdown({ until }: { until: string }) {
  const left = Date.parse(until) - useNow();
  return <span aria-live="off">{left > 0 ? `in ${formatDuration(left)}, at ${formatTime(until)}` : 'now'}</span>;
}
