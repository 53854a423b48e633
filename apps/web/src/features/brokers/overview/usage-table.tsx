import type { BrokerLoad, ResourceUsage } from '@exx/contract';
import { formatNumber, formatSize } from '@exx/text';
import { Group, Table, Text } from '@mantine/core';
import { AlertBadge } from '../../../shared/status/alert-badge.tsx';
import { DataTable } from '../../../ui/data-table.tsx';
import { NumberOrDash } from '../../../ui/number-or-dash.tsx';
import { formatShare, usageAlertLevel } from '../traffic/figures.ts';
import classes from './overview.module.css';

const RESOURCES: { key: keyof BrokerLoad['usage']; label: string; format?: (value: number) => string }[] = [
  { key: 'clients', label: 'Clients' },
  { key: 'servers', label: 'Servers' },
  { key: 'services', label: 'Services' },
  { key: 'conversations', label: 'Conversations' },
  { key: 'shortBuffers', label: 'Short buffers' },
  { key: 'longBuffers', label: 'Long buffers' },
  { key: 'storage', label: 'Storage', format: formatSize },
];

function UsageBar({ usage, stale }: { usage: ResourceUsage; stale: boolean }) {
  const { used, high, limit } = usage;
  if (limit === null) return null;
  const level = stale ? null : usageAlertLevel(usage);
  const along = (value: number) => `${Math.min(100, (value / limit) * 100)}%`;
  return (
    <Group gap="xs" wrap="nowrap">
      <div className={classes.bar} data-level={stale ? 'stale' : level} aria-hidden>
        <div className={classes.used} style={{ width: along(used) }} />
        {high !== null && <div className={classes.high} style={{ left: along(high) }} />}
      </div>
      <span className={classes.share}>{formatShare(used / limit)}</span>
      {level && <AlertBadge level={level} />}
    </Group>
  );
}

export function UsageTable({ load, stale }: { load: BrokerLoad; stale: boolean }) {
  return (
    <>
      <DataTable
        label="Use against limit"
        columns={['Resource', 'In use#', 'Highest#', 'Limit#', 'Share of limit']}
        layout="fixed"
        miw={560}
        className={classes.usage}
        c={stale ? 'dimmed' : undefined}
      >
        {RESOURCES.map(({ key, label, format = formatNumber }) => {
          const usage = load.usage[key];
          if (!usage) return null;
          const { used, high, limit, grows } = usage;
          return (
            <Table.Tr key={key}>
              <Table.Th scope="row" fw={400}>
                {label}
              </Table.Th>
              <Table.Td ta="right">{format(used)}</Table.Td>
              <Table.Td ta="right">{high === null ? <NumberOrDash value={null} /> : format(high)}</Table.Td>
              <Table.Td ta="right" c={limit === null ? 'dimmed' : undefined}>
                {limit === null ? 'Not set' : `${format(limit)}${grows ? ' (can grow)' : ''}`}
              </Table.Td>
              <Table.Td>
                <UsageBar usage={usage} stale={stale} />
              </Table.Td>
            </Table.Tr>
          );
        })}
      </DataTable>
      <Text size="xs" c="dimmed" mt="xs">
        The highest figures count from the broker's start, and include its internal services and this console.{' '}
        {load.dynamicMemory &&
          `Dynamic memory management is on: the broker adds to each resource as needed, ${
            load.usage.storage?.limit
              ? 'until storage reaches its limit (MAX-MEMORY).'
              : 'and no storage limit (MAX-MEMORY) stops it.'
          }`}
      </Text>
    </>
  );
}
