import type { Instance } from '@exx/contract';
import { Badge } from '@mantine/core';

interface BadgeDefinition {
  color?: string;
  meaning: string;
  applies: (instance: Instance) => boolean;
}

const BADGES = {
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
    // The "shared" badge already implies a guess, and a second badge would crowd out the name.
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
} satisfies Record<string, BadgeDefinition>;
type BadgeName = keyof typeof BADGES;

/** Shows the badges that apply to the instance. `badges` limits which ones are considered. */
export function InstanceBadges({
  instance,
  badges = Object.keys(BADGES) as BadgeName[],
}: {
  instance: Instance;
  badges?: BadgeName[];
}) {
  return badges.map((label) => {
    const { applies, color = 'gray', meaning }: BadgeDefinition = BADGES[label];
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
