import type { Instance } from '@exx/contract';
import { Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { useState } from 'react';
import { api } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { usePermissionChecks } from '../../../api/permissions.ts';
import { FormError } from '../../../shared/errors/form-errors.tsx';
import {
  type ObservationTarget,
  ObservationTargetFields,
} from '../../../shared/instances/observation-target-fields.tsx';
import { DeniableButton } from '../../../shared/permissions/guarded.tsx';
import { Panel } from '../../../ui/panel.tsx';

const MOVE = 'POST /instances/:installation/:id/move';

export function MovePanel({ instance }: { instance: Instance }) {
  const { kind, installation } = instance;
  const [place, setPlace] = useState<ObservationTarget>({ kind, installation });
  const { routeDenial } = usePermissionChecks();
  const denial = routeDenial(MOVE, installation) ?? routeDenial(MOVE, place.installation);
  const navigate = useNavigate();
  const move = useMutation({
    mutationFn: () => api(MOVE, { params: toInstanceRef(instance), body: place }),
  });
  // This awaits the promise, because the page may unmount before the reply arrives and would miss a `mutate` callback.
  const submit = () =>
    move.mutateAsync().then(
      (moved) => navigate({ to: '/instances/$installation/$id/administration', params: toInstanceRef(moved) }),
      () => {},
    );
  return (
    <Panel title="Kind and installation">
      <Stack align="flex-start" gap="sm">
        <Text size="sm" c="dimmed">
          In an installation with a folder it can have a config member and a start command. Moving changes its address
          in the console, and leaves its job history behind.
        </Text>
        <ObservationTargetFields place={place} onChange={setPlace} />
        <FormError error={move.error} />
        <DeniableButton
          denial={denial}
          disabled={place.kind === kind && place.installation === installation}
          loading={move.isPending}
          onClick={submit}
        >
          Move instance
        </DeniableButton>
      </Stack>
    </Panel>
  );
}
