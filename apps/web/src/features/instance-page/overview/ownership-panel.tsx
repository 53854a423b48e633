import type { Instance, OwnershipReport } from '@exx/contract';
import { Alert, Badge, Group, Stack, Text } from '@mantine/core';
import { IconAlertTriangle, IconCheck, IconQuestionMark } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { ownershipQuery } from '../../../api/ownership.ts';
import { useDenial } from '../../../api/permissions.ts';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { countServers, ServerGroups } from '../../../shared/instances/server-groups.tsx';
import { StaleBadge } from '../../../shared/status/time.tsx';
import { ButtonLink } from '../../../ui/links.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { Panel } from '../../../ui/panel.tsx';

type Proof = NonNullable<OwnershipReport['process'] | OwnershipReport['workers']>['proof'];

function ProofBadge({ proof }: { proof: Proof }) {
  const guess = proof === 'guess';
  const Icon = guess ? IconQuestionMark : IconCheck;
  return (
    <Badge component="span" color={guess ? 'yellow' : 'gray'} leftSection={<Icon size={12} aria-hidden />}>
      {guess ? 'Guess' : proof === 'vouched' ? 'Vouched' : 'Proven'}
    </Badge>
  );
}

function OwnershipSection({ title, proof, children }: { title: string; proof?: Proof; children: ReactNode }) {
  return (
    <div>
      <Group justify="space-between" gap="xs" mb={2}>
        <Text component="h3" size="sm" fw={600}>
          {title}
        </Text>
        {proof && <ProofBadge proof={proof} />}
      </Group>
      <Text component="div" size="sm">
        {children}
      </Text>
    </div>
  );
}

function Caution({ title, children }: { title: string; children: ReactNode }) {
  return (
    <Alert role="status" color="yellow" p="xs" title={title} icon={<IconAlertTriangle size={18} />}>
      {children}
    </Alert>
  );
}

function OwnershipDetails({ instance, ownership }: { instance: Instance; ownership: OwnershipReport }) {
  const { process, workers, unclaimed, duplicatePids, doubt, proposal } = ownership;
  const denial = useDenial('PATCH /instances/:installation/:id/setup', instance.installation);
  return (
    <Stack gap="sm" style={{ overflowWrap: 'anywhere' }}>
      {duplicatePids.length > 0 && (
        <Caution title="It runs more than once">
          Its config file is also in use by {duplicatePids.length > 1 ? 'processes' : 'process'}{' '}
          <Mono>{duplicatePids.join(', ')}</Mono>.
        </Caution>
      )}
      {doubt && <Caution title="It may be running">{doubt}</Caution>}
      {proposal && (
        <Caution title="Another launcher fits better">
          <Stack gap="xs" align="flex-start">
            {proposal.reason}
            {denial ? (
              <span>An administrator can change its launcher.</span>
            ) : (
              <ButtonLink
                size="xs"
                variant="default"
                to="/instances/$installation/$id/administration"
                params={toInstanceRef(instance)}
                search={{ launcher: 'proposed' }}
              >
                Review the proposed launcher
              </ButtonLink>
            )}
          </Stack>
        </Caution>
      )}
      {instance.managed && (
        <OwnershipSection title="Process" proof={process?.proof}>
          {process?.explanation ?? 'No process is known.'}
        </OwnershipSection>
      )}
      {instance.kind !== 'Broker' && (
        <OwnershipSection title="Servers at the broker" proof={workers?.proof}>
          {workers?.explanation ?? 'None is known.'}
          {workers && <ServerGroups label="Its servers" groups={workers.groups} />}
          {workers && countServers(workers.groups) > (instance.kpis.activeWorkers ?? Number.POSITIVE_INFINITY) && (
            <Text size="xs" c="dimmed">
              Attach servers count here, but not as workers.
            </Text>
          )}
        </OwnershipSection>
      )}
      {unclaimed.length > 0 && (
        <OwnershipSection title="Unclaimed servers">
          These serve the same service and belong to no instance. The console leaves them alone.
          <ServerGroups label="Unclaimed servers" groups={unclaimed} />
        </OwnershipSection>
      )}
    </Stack>
  );
}

export function OwnershipPanel({ instance, staleSince }: { instance: Instance; staleSince: string | null }) {
  const query = useQuery(ownershipQuery(instance));
  const since = query.isRefetchError ? new Date(query.dataUpdatedAt).toISOString() : staleSince;
  return (
    <Panel title="Identification" actions={since && <StaleBadge since={since} />}>
      <QueryState query={query}>
        {(ownership) => <OwnershipDetails instance={instance} ownership={ownership} />}
      </QueryState>
    </Panel>
  );
}
