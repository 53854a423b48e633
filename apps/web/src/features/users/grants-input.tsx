import { type Grant, hasRoleAtLeast, type Role } from '@exx/contract';
import { Group, NativeSelect, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { useInstallations } from '../../api/installations.ts';
import { ROLE_HELP } from '../../shared/users/grant-list.tsx';

const ROLES = Object.keys(ROLE_HELP) as Role[];

/** Shows one role select for all installations, and one for each installation. */
export function GrantsInput({ grants, onChange }: { grants: Grant[]; onChange: (grants: Grant[]) => void }) {
  const [granted] = useState(grants.map(({ installation }) => installation));
  const known = useInstallations().data?.map(({ name }) => name) ?? [];
  const roleOf = (place: string | null) => grants.find(({ installation }) => installation === place)?.role;
  const general = roleOf(null) ?? null;
  function choose(installation: string | null, role: Role | '') {
    const others = grants.filter((grant) => grant.installation !== installation);
    onChange(role ? [...others, { installation, role }] : others);
  }
  return (
    <Stack gap={6}>
      {[...new Set([null, ...known, ...granted])].map((place) => {
        const inherited = place === null ? null : general;
        // Roles below the one for all installations are not offered, because the higher role always wins.
        const offered = ROLES.filter((role) => role === roleOf(place) || !hasRoleAtLeast(inherited, role));
        return (
          <Group key={place ?? ''} justify="space-between" wrap="nowrap">
            <Text size="sm" fw={500} style={{ overflowWrap: 'anywhere' }}>
              {place ?? 'All installations'}
            </Text>
            <NativeSelect
              aria-label={`Role in ${place ?? 'all installations'}`}
              w={200}
              flex="none"
              data={[{ value: '', label: inherited ? `${inherited}, as in all` : 'No role' }, ...offered]}
              value={roleOf(place) ?? ''}
              onChange={({ target }) => choose(place, target.value as Role | '')}
            />
          </Group>
        );
      })}
      <Text size="xs" c="dimmed" mt={4}>
        {ROLES.map((role) => (
          <span key={role}>
            <b>{role}</b>: {ROLE_HELP[role]}
            <br />
          </span>
        ))}
        Changing brokers, alert rules or users needs the role in all installations.
      </Text>
    </Stack>
  );
}
