import type { Broker } from '@exx/contract';
import { Badge } from '@mantine/core';
import { IconCircleCheckFilled, IconCircleXFilled, IconLockX, IconProgress } from '@tabler/icons-react';
import { useStaleSince } from '../../api/connection.ts';
import { StaleBadge } from '../status/time.tsx';

const STATES = {
  connecting: { label: 'Connecting', color: 'blue', Icon: IconProgress },
  online: { label: 'Online', color: 'green', Icon: IconCircleCheckFilled },
  unreadable: { label: 'Cannot be read', color: 'red', Icon: IconCircleXFilled },
  refused: { label: 'Credentials refused', color: 'red', Icon: IconLockX },
};

export function BrokerState({ broker: { state, staleSince, sandbox, readOnly } }: { broker: Broker }) {
  const { label, color, Icon } = STATES[state];
  const stale = useStaleSince(staleSince);
  return (
    <>
      <Badge
        color={stale && state === 'online' ? 'gray' : color}
        leftSection={<Icon size={12} aria-hidden />}
        miw="max-content"
      >
        {label}
      </Badge>
      {stale && <StaleBadge since={stale} />}
      {readOnly && (
        <Badge size="sm" fz={11} fw={500} color="gray" miw="max-content" title="The console sends it no command.">
          read-only
        </Badge>
      )}
      {sandbox && (
        <Badge size="sm" fz={11} fw={500} color="gray" miw="max-content" title="This is the sandbox, not EntireX.">
          sandbox
        </Badge>
      )}
    </>
  );
}
