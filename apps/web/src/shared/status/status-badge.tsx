import type { InstanceStatus } from '@exx/contract';
import { Badge } from '@mantine/core';
import {
  IconAlertTriangleFilled,
  IconCircleCheckFilled,
  IconCircleXFilled,
  IconHelpCircle,
  IconPlayerStopFilled,
  IconProgress,
} from '@tabler/icons-react';

const STATUSES = {
  ONLINE: { color: 'green', Icon: IconCircleCheckFilled },
  STARTING: { color: 'blue', Icon: IconProgress },
  STOPPING: { color: 'blue', Icon: IconProgress },
  STOPPED: { color: 'gray', Icon: IconPlayerStopFilled },
  FAILED: { color: 'red', Icon: IconCircleXFilled },
  UNRESPONSIVE: { color: 'orange', Icon: IconAlertTriangleFilled },
  UNKNOWN: { color: 'gray', Icon: IconHelpCircle },
} satisfies Record<InstanceStatus, unknown>;

/** A stale status is shown in grey, so that it does not look current. */
export function StatusBadge({ status, stale = false }: { status: InstanceStatus; stale?: boolean }) {
  const { color, Icon } = STATUSES[status];
  return (
    <Badge component="span" color={stale ? 'gray' : color} leftSection={<Icon size={12} aria-hidden />} flex="none">
      {status}
    </Badge>
  );
}
