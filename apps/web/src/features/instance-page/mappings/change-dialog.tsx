import type { Instance, MappingLine, MappingPlan, MappingRequest, MappingVerdict } from '@exx/contract';
import { Alert, Button, Checkbox, Group, Stack, Table, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, queryClient } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { FormError } from '../../../shared/errors/form-errors.tsx';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { GuardedButton } from '../../../shared/permissions/guarded.tsx';
import { DataTable } from '../../../ui/data-table.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { VerdictBadge } from './verdict-badge.tsx';

const CHANGE_ROUTE = 'POST /instances/:installation/:id/mapping-changes';
export const MAPPING_ACTIONS = { deploy: 'Deploy', undeploy: 'Undeploy', undo: 'Undo' };
export type ProposedChange = File | MappingRequest;

const VERDICT_DESCRIPTIONS: Record<MappingVerdict, string> = {
  same: 'This revision is the deployed one, byte for byte.',
  equivalent: 'This revision is the deployed one; only encoding, blanks, line ends or order differ.',
  newer: 'This revision is newer than the deployed one.',
  older: 'This revision is older than the deployed one.',
  mixed: 'Some lines are newer than the deployed ones, and some older.',
  different: 'This revision differs from the deployed one; the timestamps do not say which is newer.',
  added: 'No file of this name is deployed.',
  removed: 'The file will be removed. Calls to programs that need its mappings will fail.',
  unknown: 'The files cannot be compared.',
};

async function toMappingRequest(proposed: ProposedChange): Promise<MappingRequest> {
  if (!(proposed instanceof File)) return proposed;
  if (proposed.size > 2_000_000) throw new Error(`${proposed.name} is larger than 2 MB, the limit for a mapping file.`);
  const characters = Array.from(new Uint8Array(await proposed.arrayBuffer()), (byte) => String.fromCharCode(byte));
  return { action: 'deploy', name: proposed.name, content: btoa(characters.join('')) };
}

const describeLine = (one: MappingLine | null) => (one ? `Line ${one.line} · ${one.created ?? 'no timestamp'}` : '–');

function PlanDetails({ plan }: { plan: MappingPlan }) {
  return (
    <>
      <Text size="sm">
        <Mono>{plan.path}</Mono>
      </Text>
      {plan.problems.length > 0 ? (
        <Alert color="red" title="This cannot be applied" style={{ whiteSpace: 'pre-line' }}>
          {plan.problems.join('\n')}
        </Alert>
      ) : (
        <Text fw={600}>{VERDICT_DESCRIPTIONS[plan.verdict]}</Text>
      )}
      {plan.warnings.map((warning) => (
        <Alert key={warning} color="yellow">
          {warning}
        </Alert>
      ))}
      {plan.lines.length > 0 && (
        <DataTable label="Lines" columns={['Deployed now', 'This revision', 'Comparison']} maxHeight={320}>
          {plan.lines.map(({ given, deployed, verdict }) => (
            <Table.Tr key={`${given?.line} ${deployed?.line}`}>
              <Table.Td>{describeLine(deployed)}</Table.Td>
              <Table.Td>{describeLine(given)}</Table.Td>
              <Table.Td>
                <VerdictBadge verdict={verdict} />
              </Table.Td>
            </Table.Tr>
          ))}
        </DataTable>
      )}
    </>
  );
}

/** Shows the effect of a change, which is also how a file is checked without deploying it. */
export function ChangeDialog({
  instance,
  proposed,
  onClose,
}: {
  instance: Instance;
  proposed: ProposedChange;
  onClose: () => void;
}) {
  const params = toInstanceRef(instance);
  const [id] = useState(Math.random);
  const [allowOlder, setAllowOlder] = useState(false);
  const planned = useQuery({
    queryKey: ['mapping-plan', id],
    // The plan is never refetched automatically, so that it cannot change after the user has read it.
    staleTime: Infinity,
    gcTime: 0,
    async queryFn() {
      const body = await toMappingRequest(proposed);
      return { body, plan: await api('POST /instances/:installation/:id/mapping-plans', { params, body }) };
    },
  });
  const applying = useMutation({
    mutationFn: ({ body, plan: { version } }: NonNullable<typeof planned.data>) =>
      api(CHANGE_ROUTE, { params, body: { ...body, version, ...(allowOlder && { allowOlder }) } }),
    onSuccess: onClose,
    onError() {
      setAllowOlder(false);
      void planned.refetch();
    },
    onSettled: () => queryClient.invalidateQueries({ queryKey: ['mappings'] }),
  });
  const action = MAPPING_ACTIONS[proposed instanceof File ? 'deploy' : proposed.action];
  const plan = planned.data?.plan;
  const possible = plan !== undefined && plan.problems.length === 0 && plan.verdict !== 'same';
  const title = proposed instanceof File ? `Check or deploy ${proposed.name}` : `${action} on ${instance.name}`;
  return (
    <Dialog opened size="lg" title={title} onClose={onClose}>
      <Stack gap="sm">
        <QueryState query={planned}>{(data) => <PlanDetails plan={data.plan} />}</QueryState>
        {possible && (
          <Text size="sm" c="dimmed">
            Nothing has changed yet. This affects the callers of <Mono>{instance.address}</Mono> and can be undone.
          </Text>
        )}
        {possible && plan.goesBack && (
          <Checkbox
            label="Replace newer lines with older ones"
            checked={allowOlder}
            onChange={(event) => setAllowOlder(event.currentTarget.checked)}
          />
        )}
        <FormError error={applying.error} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" data-autofocus onClick={onClose}>
            {possible ? 'Cancel' : 'Close'}
          </Button>
          {possible && (
            <GuardedButton
              route={CHANGE_ROUTE}
              installation={instance.installation}
              color={plan.verdict === 'removed' ? 'red' : undefined}
              disabled={plan.goesBack && !allowOlder}
              loading={applying.isPending}
              onClick={() => planned.data && applying.mutate(planned.data)}
            >
              {action}
            </GuardedButton>
          )}
        </Group>
      </Stack>
    </Dialog>
  );
}

export interface ChangeProps {
  instance: Instance;
  onPropose: (proposed: MappingRequest) => void;
}

export function ChangeButton({
  instance,
  onPropose,
  proposed,
  what,
}: ChangeProps & { proposed: MappingRequest; what: string }) {
  return (
    <GuardedButton
      route={CHANGE_ROUTE}
      installation={instance.installation}
      size="compact-xs"
      variant="default"
      aria-label={`${MAPPING_ACTIONS[proposed.action]} ${what}`}
      onClick={() => onPropose(proposed)}
    >
      {MAPPING_ACTIONS[proposed.action]}
    </GuardedButton>
  );
}
