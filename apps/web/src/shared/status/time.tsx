import { Badge } from '@mantine/core';
import { IconClockPause } from '@tabler/icons-react';
import { serverNow } from '../../api/connection.ts';
import { formatDuration, formatTime } from '../../lib/format.ts';
import { createStore } from '../../lib/store.ts';

// One timer for all ages and charts, so that they render in one batch.
const ticks = createStore(0);
setInterval(() => document.hidden || ticks.set(ticks.get() + 1), 1000);

/** The console's time; renders the caller again each second. */
export function useNow() {
  ticks.useValue();
  return serverNow();
}

/** How long ago, such as "12 s", kept current. */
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
