import type { ServiceTraffic } from '@exx/contract';
import { Badge } from '@mantine/core';
import { IconAlertTriangleFilled, IconCircleXFilled } from '@tabler/icons-react';

const TROUBLES = {
  down: { label: 'Down', color: 'red', Icon: IconCircleXFilled, meaning: 'No server is registered for it.' },
  saturated: {
    label: 'Saturated',
    color: 'yellow',
    Icon: IconAlertTriangleFilled,
    meaning: 'At least half of its requests find every server occupied, or its queue is not being served.',
  },
};

/** A stale badge is shown in grey, so that it does not look current. */
export function TroubleBadge({ trouble, stale }: { trouble: ServiceTraffic['trouble']; stale: boolean }) {
  if (!trouble) return null;
  const { label, color, Icon, meaning } = TROUBLES[trouble];
  return (
    <Badge
      component="span"
      color={stale ? 'gray' : color}
      title={meaning}
      flex="none"
      leftSection={<Icon size={12} aria-hidden />}
    >
      {label}
    </Badge>
  );
}
