import { formatDuration } from '@exx/text';
import { Badge } from '@mantine/core';
import { IconClockPause } from '@tabler/icons-react';
import { serverNow } from '../../api/connection.ts';
import { formatTime } from '../../lib/format.ts';
import { createStore } from '../../lib/store.ts';

// All ages and sparklines share one timer, so that they render in one batch.
const ticks = createStore(0);
setInterval(() => document.hidden || ticks.set(ticks.get() + 1), 1000);

/** Returns the server's current time, and renders the caller again each second. */
export function useNow() {
  ticks.useValue();
  return serverNow();
}

/** Shows the time since a moment, such as "12 s", and updates it each second. */
export function Age({ since }: { since: string }) {
  const now = useNow();
  return (
    <time dateTime={since} title={formatTime(since)} aria-live="off">
      {formatDuration(now - Date.parse(since))}
    </time>
  );
}

export function StaleBadge({ since }: { since: string }) {
  return (
    <Badge component="span" color="yellow" flex="none" leftSection={<IconClockPause size={12} aria-hidden />}>
      Stale <Age since={since} />
    </Badge>
  );
}
