import type { Instance } from '@exx/contract';
import { Badge } from '@mantine/core';
import { IconAlertOctagonFilled, IconAlertTriangleFilled, IconCheck, IconClockPause } from '@tabler/icons-react';
import { Age } from './time.tsx';
import { formatNumber } from './wording.ts';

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

export function StaleBadge({ since }: { since: string }) {
  return (
    <Badge component="span" color="yellow" flex="none" leftSection={<IconClockPause size={12} aria-hidden />}>
      Stale <Age since={since} />
    </Badge>
  );
}

interface Mark {
  color?: string;
  meaning: string;
  applies: (instance: Instance) => boolean;
}

const MARKS = {
  'restart needed': {
    color: 'blue',
    meaning: 'Its config file has changed since it started.',
    applies: ({ restartNeeded }) => restartNeeded,
  },
  shared: {
    meaning: "Its figures include another replica that the broker's records do not tell apart.",
    applies: ({ shared }) => shared,
  },
  guessed: {
    meaning: 'Its figures are a guess: its workers are matched by user ID and host, which is no proof.',
    // Shared says as much, and a second mark would crowd out the name.
    applies: ({ guessed, shared }) => guessed && !shared,
  },
  'no launcher': {
    meaning: 'The console cannot start or stop it. An administrator can choose a launcher under Administration.',
    applies: ({ managed, launcher }) => managed && launcher === 'none',
  },
  observed: {
    meaning: 'It runs elsewhere, and is watched and stopped through its broker.',
    applies: ({ managed }) => !managed,
  },
  sandbox: { meaning: 'Its broker is the sandbox, not EntireX.', applies: ({ sandbox }) => sandbox },
} satisfies Record<string, Mark>;
type MarkName = keyof typeof MARKS;

/** Those of the named marks that apply; by default, all. */
export function InstanceMarks({
  instance,
  marks = Object.keys(MARKS) as MarkName[],
}: {
  instance: Instance;
  marks?: MarkName[];
}) {
  return marks.map((label) => {
    const { applies, color = 'gray', meaning }: Mark = MARKS[label];
    return (
      applies(instance) && (
        <Badge
          key={label}
          component="span"
          size="xs"
          fz={11}
          fw={500}
          px={5}
          lts={0}
          color={color}
          title={meaning}
          flex="none"
        >
          {label}
        </Badge>
      )
    );
  });
}

/** A figure that is not known is a dash, never zero. */
export function Figure({ value }: { value: number | null }) {
  if (value !== null) return formatNumber(value);
  return (
    <span role="img" aria-label="not known" title="Not known" style={{ color: 'var(--mantine-color-dimmed)' }}>
      –
    </span>
  );
}
