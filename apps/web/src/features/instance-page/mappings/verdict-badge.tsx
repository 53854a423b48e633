import type { MappingVerdict } from '@exx/contract';
import { Badge } from '@mantine/core';

const BADGES: Record<MappingVerdict, [label: string, color: string]> = {
  same: ['Same', 'green'],
  equivalent: ['Same lines', 'green'],
  newer: ['Newer', 'blue'],
  older: ['Older', 'orange'],
  mixed: ['Partly older', 'orange'],
  different: ['Different', 'orange'],
  added: ['Added', 'blue'],
  removed: ['Removed', 'orange'],
  unknown: ['Unreadable', 'gray'],
};

export function VerdictBadge({ verdict, label }: { verdict: MappingVerdict; label?: string }) {
  const [usual, color] = BADGES[verdict];
  return (
    <Badge variant="light" color={color} tt="none" miw="max-content">
      {label ?? usual}
    </Badge>
  );
}
