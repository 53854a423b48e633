import type { Instance } from '@exx/contract';
import { Button, Group, List, NativeSelect, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { useState } from 'react';
import { api } from '../../../../api/client.ts';
import { useInstallations } from '../../../../api/installations.ts';
import { toInstanceRef } from '../../../../api/instance-changes.ts';
import { usePermissionChecks } from '../../../../api/permissions.ts';
import { FormError, fieldErrors } from '../../../../shared/errors/form-errors.tsx';
import { Dialog } from '../../../../ui/dialog.tsx';
import { FactList } from '../../../../ui/facts.tsx';
import { Mono, monoInput } from '../../../../ui/mono.tsx';

const OWN_VALUES = [
  ['adminPort', 'Administration port'],
  ['logFile', 'Log file'],
  ['userId', 'User ID'],
] as const;
const FIELDS = ['name', ...OWN_VALUES.map(([field]) => field)];

type CloneDraft = { name: string; installation: string; adminPort?: string; logFile?: string; userId?: string };

/**
 * An untouched field is left out so that the server proposes a value. An emptied field is null, which keeps the
 * original's value.
 */
const toCloneRequest = ({ adminPort, logFile, userId, ...draft }: CloneDraft) => ({
  ...draft,
  adminPort: adminPort === undefined ? undefined : adminPort ? Number(adminPort) || 0 : null,
  logFile: logFile === '' ? null : logFile,
  userId: userId === '' ? null : userId,
});

export function CloneDialog({ instance, onClose }: { instance: Instance; onClose: () => void }) {
  const params = toInstanceRef(instance);
  const navigate = useNavigate();
  const { routeDenial } = usePermissionChecks();
  const installations =
    useInstallations().data?.filter(
      ({ name, root }) => root !== null && !routeDenial('POST /instances/:installation/:id/clones', name),
    ) ?? [];
  const [draft, setDraft] = useState<CloneDraft>({ name: `${instance.name}-2`, installation: instance.installation });
  const [settled] = useDebouncedValue(draft, 250);
  const { data: plan, error } = useQuery({
    queryKey: ['clone-plan', params, settled],
    queryFn: () => api('POST /instances/:installation/:id/clone-tests', { params, body: toCloneRequest(settled) }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const create = useMutation({
    mutationFn: () => api('POST /instances/:installation/:id/clones', { params, body: toCloneRequest(draft) }),
    onSuccess: (copy) => navigate({ to: '/instances/$installation/$id', params: toInstanceRef(copy) }),
  });
  const errors = {
    ...Object.fromEntries(plan?.errors.map(({ field, message }) => [field, message]) ?? []),
    ...fieldErrors(create.error ?? error),
  };
  const input = (field: keyof CloneDraft) => ({
    error: errors[field],
    onChange({ target }: { target: { value: string } }) {
      create.reset();
      setDraft({ ...draft, [field]: target.value });
    },
  });
  return (
    <Dialog opened title={`Clone ${instance.name}`} size="lg" onClose={() => create.isPending || onClose()}>
      <Stack
        component="form"
        gap="sm"
        onSubmit={(event) => {
          event.preventDefault();
          create.mutate();
        }}
      >
        <SimpleGrid cols={{ base: 1, xs: 2 }}>
          <TextInput label="Name" data-autofocus value={draft.name} {...input('name')} />
          <NativeSelect
            label="Installation"
            data={installations.map(({ name }) => name)}
            value={draft.installation}
            {...input('installation')}
          />
        </SimpleGrid>
        <SimpleGrid cols={{ base: 1, xs: 3 }}>
          {OWN_VALUES.map(([field, label]) => (
            <TextInput
              key={field}
              label={label}
              placeholder="As the original"
              value={draft[field] ?? plan?.[field] ?? ''}
              {...monoInput}
              {...input(field)}
            />
          ))}
        </SimpleGrid>
        {plan && (
          <>
            <FactList
              facts={{
                'Config file': <Mono>{plan.configFile}</Mono>,
                'Start script': plan.startScript ? <Mono>{plan.startScript}</Mono> : 'None',
              }}
            />
            <List size="sm" spacing={4} pr="md">
              <List.Item>Everything else in the file is copied as it is. The copy is not started.</List.Item>
              {plan.notes.map((note) => (
                <List.Item key={note} style={{ overflowWrap: 'anywhere' }}>
                  {note}
                </List.Item>
              ))}
            </List>
          </>
        )}
        <FormError error={create.error ?? error} fields={FIELDS} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" disabled={create.isPending} onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" loading={create.isPending}>
            Create clone
          </Button>
        </Group>
      </Stack>
    </Dialog>
  );
}
