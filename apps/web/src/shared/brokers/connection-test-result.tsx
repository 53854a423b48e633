import type { DoctorCheck, ResponseOf } from '@exx/contract';
import { Alert, Anchor, Group, Stack, Text } from '@mantine/core';
import {
  IconAlertCircle,
  IconAlertTriangle,
  IconCircleCheck,
  IconCircleDashed,
  IconCircleMinus,
} from '@tabler/icons-react';
import { ErrorText } from '../errors/error-text.tsx';

const STATUS_ICONS = {
  passed: [IconCircleCheck, 'green'],
  unproven: [IconCircleDashed, 'gray'],
  warning: [IconAlertTriangle, 'yellow'],
  failed: [IconAlertCircle, 'red'],
  skipped: [IconCircleMinus, 'gray'],
} as const;

function CheckRow({ check: { name, status, detail, remedy } }: { check: DoctorCheck }) {
  const [Icon, color] = STATUS_ICONS[status];
  return (
    <Group component="li" gap="xs" wrap="nowrap" align="flex-start">
      <Icon size={16} aria-hidden color={`var(--mantine-color-${color}-6)`} style={{ flex: 'none', marginTop: 2 }} />
      <Text size="sm">
        <b>{name}</b>: {status}. <ErrorText>{detail}</ErrorText>
        {remedy && (
          <Text span inherit display="block" c="dimmed">
            {remedy}
          </Text>
        )}
      </Text>
    </Group>
  );
}

export function ConnectionTestResult({
  result: { ok, message, checks, report },
}: {
  result: ResponseOf<'POST /broker-tests'>;
}) {
  const [Icon, color] = STATUS_ICONS[ok ? 'passed' : 'failed'];
  const withRemedy = checks.filter(({ remedy }) => remedy);
  return (
    <Stack gap="xs" style={{ overflowWrap: 'anywhere' }}>
      <Alert color={color} p="sm" title={ok ? 'The connection works' : 'The test failed'} icon={<Icon />}>
        <ErrorText>{message}</ErrorText>
        <div>{checks.find(({ status }) => status === 'failed')?.remedy}</div>
      </Alert>
      <details open={withRemedy.length > (ok ? 0 : 1)}>
        <Text component="summary" size="sm" style={{ cursor: 'pointer' }}>
          Checklist
        </Text>
        <Stack component="ul" aria-label="Checklist" gap={6} p={0} mt="xs" mb={0}>
          {checks.map((check) => (
            <CheckRow key={check.name} check={check} />
          ))}
        </Stack>
      </details>
      <Text size="sm" c="dimmed">
        <Anchor
          inherit
          underline="always"
          download="exxc-doctor.txt"
          href={`data:text/plain;charset=utf-8,${encodeURIComponent(report)}`}
        >
          Download the report
        </Anchor>
        . It holds no names, addresses, paths or secrets.
      </Text>
    </Stack>
  );
}
