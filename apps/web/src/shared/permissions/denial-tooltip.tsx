import { Tooltip } from '@mantine/core';

export function DenialTooltip({ denial, target }: { denial: string; target: HTMLElement }) {
  return (
    <Tooltip
      opened
      target={target}
      label={denial}
      withinPortal={false}
      floatingStrategy="fixed"
      fw={400}
      ta="left"
      style={{ whiteSpace: 'normal' }}
    />
  );
}
