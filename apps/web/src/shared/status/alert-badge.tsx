import { Badge } from '@mantine/core';
import { IconAlertOctagonFilled, IconAlertTriangleFilled, IconCheck } from '@tabler/icons-react';

export const ALERT_LEVELS = {
  ok: { label: 'OK', color: 'gray', Icon: IconCheck },
  marginal: { label: 'Marginal', color: 'yellow', Icon: IconAlertTriangleFilled },
  critical: { label: 'Critical', color: 'red', Icon: IconAlertOctagonFilled },
};

export function AlertBadge({ level }: { level: keyof typeof ALERT_LEVELS }) {
  const { label, color, Icon } = ALERT_LEVELS[level];
  return (
    <Badge
      component="span"
      color={color}
      variant={level === 'ok' ? 'transparent' : 'light'}
      flex="none"
      leftSection={<Icon size={12} aria-hidden />}
    >
      {label}
    </Badge>
  );
}
