import type { BrokerLoad } from '@exx/contract';
import { formatDuration, formatNumber } from '@exx/text';
import { Paper, SimpleGrid, Text } from '@mantine/core';
import { formatTime, pluralize } from '../../../lib/format.ts';
import { NumberOrDash } from '../../../ui/number-or-dash.tsx';
import { formatRate, formatShare } from '../traffic/figures.ts';

function loadTiles(load: BrokerLoad) {
  const { requestRate, occupiedShare, unmeasuredServices, cpu, uptimeSeconds } = load;
  const partial = requestRate !== null && unmeasuredServices > 0;
  return [
    {
      label: 'Requests',
      value: requestRate === null ? null : formatRate(requestRate),
      note: partial ? `without ${pluralize(unmeasuredServices, 'new service')}` : 'to application services',
    },
    {
      label: 'Had to wait',
      value: occupiedShare === null ? null : formatShare(occupiedShare),
      note: 'found every server occupied',
    },
    { label: 'Pending', value: formatNumber(load.pending), note: 'conversations in the queues' },
    ...(cpu
      ? [{ label: 'CPU', value: cpu.share === null ? null : formatShare(cpu.share), note: 'of one processor' }]
      : []),
    {
      label: 'Uptime',
      value: formatDuration(uptimeSeconds * 1000),
      note: `since ${formatTime(Date.parse(load.readAt) - uptimeSeconds * 1000).slice(0, -3)}`,
    },
  ];
}

export function LoadTiles({ load, stale }: { load: BrokerLoad; stale: boolean }) {
  const tiles = loadTiles(load);
  return (
    <SimpleGrid component="dl" m={0} cols={{ base: 2, sm: tiles.length }}>
      {tiles.map(({ label, value, note }) => (
        <Paper key={label} withBorder px="md" py="sm">
          <Text component="dt" size="sm" c="dimmed">
            {label}
          </Text>
          <Text component="dd" fz={24} fw={600} lh={1.3} c={stale ? 'dimmed' : undefined}>
            {value ?? <NumberOrDash value={null} />}
          </Text>
          <Text component="dd" size="xs" c="dimmed">
            {note}
          </Text>
        </Paper>
      ))}
    </SimpleGrid>
  );
}
