import type { Diagnosis } from '@exx/contract';
import { Group, Paper, Text } from '@mantine/core';
import { IconAlertTriangle, IconCircleCheck, IconHelpCircle } from '@tabler/icons-react';
import { useBrokers, useInstances } from '../../api/estate.ts';
import { formatTime, pluralize } from '../../lib/format.ts';
import { TextLink } from '../../ui/links.tsx';

function headlineOf({ items, total, unknown }: Diagnosis, lostAt: string | null) {
  if (lostAt) return { Icon: IconHelpCircle, color: 'yellow', text: `Not known since ${formatTime(lostAt)}` };
  const color = items[0]?.severity === 'critical' ? 'red' : 'yellow';
  if (total > 0) return { Icon: IconAlertTriangle, color, text: pluralize(total, 'problem') };
  if (unknown.length > 0) return { Icon: IconHelpCircle, color, text: 'Not everything is known' };
  return { Icon: IconCircleCheck, color: 'green', text: 'All is well' };
}

export function HealthSummary({ diagnosis, lostAt }: { diagnosis: Diagnosis; lostAt: string | null }) {
  const instances = useInstances().data;
  const brokers = useBrokers().data;
  const { Icon, color, text } = headlineOf(diagnosis, lostAt);
  const countWithStatus = (wanted: string) => instances?.filter(({ status }) => status === wanted).length ?? 0;
  return (
    <Paper withBorder p="md">
      <Group justify="space-between" gap="xs">
        <Group role="status" aria-label="Overall state" gap="xs" c={color} wrap="nowrap">
          <Icon size={24} aria-hidden />
          <Text size="xl" fw={600}>
            {text}
          </Text>
        </Group>
        {instances && brokers && !lostAt && (
          <Text size="sm" c="dimmed">
            <TextLink to="/instances" underline="always">
              {countWithStatus('ONLINE')} of {pluralize(instances.length, 'instance')} online
            </TextLink>
            {countWithStatus('STOPPED') > 0 && `, ${countWithStatus('STOPPED')} stopped`} ·{' '}
            <TextLink to="/brokers" underline="always">
              {brokers.filter(({ state, staleSince }) => state === 'online' && !staleSince).length} of{' '}
              {pluralize(brokers.length, 'broker')} read
            </TextLink>
          </Text>
        )}
      </Group>
      {(lostAt
        ? ['The page is cut off from the console. Any problem below is as it was then.']
        : diagnosis.unknown
      ).map((note) => (
        <Text key={note} size="sm" c="dimmed" mt={4}>
          {note}
        </Text>
      ))}
    </Paper>
  );
}
