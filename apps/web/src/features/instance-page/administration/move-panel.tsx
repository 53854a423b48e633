import type { Instance } from '@exx/contract';
import { Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { useState } from 'react';
import { api } from '../../../api/client.ts';
import { refOf } from '../../../api/instance-changes.ts';
import { useDenials } from '../../../api/permissions.ts';
import { FormError } from '../../../shared/errors/form-errors.tsx';
import { ObserveAs, type Place } from '../../../shared/instances/observe-as.tsx';
import { DeniableButton } from '../../../shared/permissions/guarded.tsx';
import { Panel } from '../../../ui/panel.tsx';

const MOVE = 'POST /instances/:installation/:id/move';

export function MovePanel({ instance }: { instance: Instance }) {
  const { kind, installation } = instance;
  const [place, setPlace] = useState<Place>({ kind, installation });
  const { ofRoute } = useDenials();
  const denial = ofRoute(MOVE, installation) ?? ofRoute(MOVE, place.installation);
  const navigate = useNavigate();
  const move = useMutation({
    mutationFn: () => api(MOVE, { params: refOf(instance), body: place }),
  });
  // The page of the old id may be gone before the reply arrives.
  const submit = () =>
    move.mutateAsync().then(
      (moved) => navigate({ to: '/instances/$installation/$id/administration', params: refOf(moved) }),
      () => {},
    );
  return (
    <Panel title="Kind and installation">
      <Stack align="flex-start" gap="sm">
        <Text size="sm" c="dimmed">
          In an installation with a folder it can have a config member and a start command. Moving changes its address
          in the console, and leaves its job history behind.
        </Text>
        <ObserveAs place={place} onChange={setPlace} />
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
