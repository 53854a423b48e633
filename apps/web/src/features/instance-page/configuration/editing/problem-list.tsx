import type { ConfigProblem } from '@exx/contract';
import { Alert, Anchor, Badge, Group, Stack, Text } from '@mantine/core';
import { IconAlertCircle, IconCheck } from '@tabler/icons-react';
import type { ReactNode } from 'react';

const SEVERITIES = {
  error: { label: 'Error', color: 'red', rank: 1 },
  warning: { label: 'Warning', color: 'yellow', rank: 2 },
  info: { label: 'Note', color: 'gray', rank: 3 },
};

const rankOf = ({ blocking, severity }: ConfigProblem) => (blocking ? 0 : SEVERITIES[severity].rank);

/** With `onLine`, a problem's line number is a button. */
export function ProblemList({ problems, onLine }: { problems: ConfigProblem[]; onLine?: (line: number) => void }) {
  if (problems.length === 0) return null;
  return (
    <Stack component="ul" aria-label="Problems" tabIndex={0} gap={6} m={0} p={0} mah={220} style={{ overflow: 'auto' }}>
      {problems
        .toSorted((a, b) => rankOf(a) - rankOf(b))
        .map(({ severity, line, code, message, remedy }) => (
          <Group component="li" key={`${line} ${code} ${message}`} gap="xs" wrap="nowrap" align="flex-start">
            <Badge color={SEVERITIES[severity].color} w={72} px={0} flex="none">
              {SEVERITIES[severity].label}
            </Badge>
            <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
              {line !== null && !message.startsWith('Line ') && (
                <b>
                  {onLine ? (
                    <Anchor component="button" inherit underline="always" onClick={() => onLine(line)}>
                      Line {line}
                    </Anchor>
                  ) : (
                    `Line ${line}`
                  )}
                  :{' '}
                </b>
              )}
              {message}{' '}
              <Text span inherit c="dimmed">
                {remedy}
              </Text>
            </Text>
          </Group>
        ))}
    </Stack>
  );
}

/** Shows the success or failure of a test or save. */
export function ResultAlert({ ok, children }: { ok: boolean; children: ReactNode }) {
  const Icon = ok ? IconCheck : IconAlertCircle;
  return (
    <Alert role={ok ? 'status' : 'alert'} color={ok ? 'green' : 'red'} icon={<Icon size={18} />} py={8} px="sm">
      {children}
    </Alert>
  );
}
