import type { Instance } from '@exx/contract';
import { formatNumber } from '@exx/text';
import { Anchor, Group, Text } from '@mantine/core';
import { pluralize } from '../../lib/format.ts';
import {
  ACTION_ICONS,
  ACTION_LABELS,
  confirmLifecycle,
  unavailableReason,
  useLifecycleDenial,
} from '../../shared/instances/lifecycle.ts';
import { DeniableButton } from '../../shared/permissions/guarded.tsx';

interface Props {
  shown: number;
  total: number;
  selected: Instance[];
  /** Passed only when filtering and sorting again would change the rows. */
  onRearrange?: () => void;
}

export function BulkBar({ shown, total, selected, onRearrange }: Props) {
  const denialOf = useLifecycleDenial();
  const permitted = selected.filter((instance) => !denialOf(instance));
  const denial = selected[0] && permitted.length === 0 ? denialOf(selected[0]) : null;
  return (
    <Group gap="xs" px="sm" pb="xs">
      <Group gap={6}>
        {ACTION_ICONS.map(([action, Icon]) => (
          <DeniableButton
            denial={denial}
            key={action}
            size="xs"
            variant="default"
            aria-label={`${ACTION_LABELS[action]} selected`}
            leftSection={<Icon size={14} />}
            disabled={permitted.every((instance) => unavailableReason(action, instance))}
            onClick={() => confirmLifecycle(action, selected)}
          >
            {ACTION_LABELS[action]}
          </DeniableButton>
        ))}
      </Group>
      <Group flex="1 1 280px" justify="space-between" wrap="nowrap" gap="xs">
        <Text size="sm" c="dimmed" role="status">
          {shown < total && `${formatNumber(shown)} of `}
          {pluralize(total, 'instance')}
          {selected.length > 0 && `, ${formatNumber(selected.length)} selected`}
        </Text>
        {onRearrange && (
          <Anchor
            component="button"
            size="sm"
            title="Rows keep their place while their values change."
            onClick={onRearrange}
          >
            Filter and sort again
          </Anchor>
        )}
      </Group>
    </Group>
  );
}
