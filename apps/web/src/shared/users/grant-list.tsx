import type { Grant, Role } from '@exx/contract';
import { Text } from '@mantine/core';

export const ROLE_HELP: Record<Role, string> = {
  viewer: 'Reads status, configuration and logs.',
  operator: 'Also starts, stops, traces and configures instances.',
  administrator: 'Also creates and deletes instances, and sets what they run.',
};

export function GrantList({ grants, explained }: { grants: Grant[]; explained?: boolean }) {
  if (grants.length === 0)
    return (
      <Text size="sm" c="dimmed">
        No role
      </Text>
    );
  return grants.map(({ role, installation }) => (
    <Text key={installation ?? ''} size="sm">
      <b>{role}</b> in {installation ?? 'all installations'}
      {explained && (
        <Text span inherit c="dimmed">
          {' '}
          · {ROLE_HELP[role]}
        </Text>
      )}
    </Text>
  ));
}
