import { Badge, Button, Group } from '@mantine/core';
import { IconArrowBarToDown, IconPlayerPause } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useConnectionLostAt } from '../../../api/connection.ts';

const STATES = {
  live: { color: 'green', label: 'Live' },
  paused: { color: 'gray', label: 'Paused' },
  disconnected: { color: 'yellow', label: 'Not live: reconnecting' },
  failed: { color: 'red', label: 'Not live' },
};

interface Props {
  following: boolean;
  failed: boolean;
  onFollow: (following: boolean) => void;
  children?: ReactNode;
}

/** The controls are on the left, where the job tray does not cover them. */
export function FollowBar({ following, failed, onFollow, children }: Props) {
  const disconnected = useConnectionLostAt() !== null;
  const state = STATES[disconnected ? 'disconnected' : failed ? 'failed' : following ? 'live' : 'paused'];
  return (
    <Group gap="xs">
      <Button
        size="xs"
        variant={following ? 'default' : 'filled'}
        leftSection={following ? <IconPlayerPause size={15} /> : <IconArrowBarToDown size={15} />}
        onClick={() => onFollow(!following)}
      >
        {following ? 'Pause' : 'Follow'}
      </Button>
      <Badge role="status" aria-label="Log status" color={state.color}>
        {state.label}
      </Badge>
      {children}
    </Group>
  );
}
