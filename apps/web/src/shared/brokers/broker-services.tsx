import type { BrokerService } from '@exx/contract';
import { formatNumber } from '@exx/text';
import { Group, Stack, Table, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../api/client.ts';
import { useStaleSince } from '../../api/connection.ts';
import { useBrokers } from '../../api/estate.ts';
import { refreshInstallations } from '../../api/installations.ts';
import { instanceKey } from '../../api/instance-changes.ts';
import { useServices } from '../../api/objects.ts';
import { DataTable } from '../../ui/data-table.tsx';
import { Mono } from '../../ui/mono.tsx';
import { NumberOrDash } from '../../ui/number-or-dash.tsx';
import { EmptyState, LoadingState } from '../../ui/states.tsx';
import { ErrorState } from '../errors/query-state.tsx';
import { InstanceLink } from '../instances/instance-link.tsx';
import { type ObservationTarget, ObservationTargetFields } from '../instances/observation-target-fields.tsx';
import { GuardedButton } from '../permissions/guarded.tsx';
import { StaleBadge } from '../status/time.tsx';

const SEARCH_FROM = 10;
const MAX_ROWS = 200;

function ObserveButton({ broker, address, place }: { broker: string; address: string; place: ObservationTarget }) {
  const observe = useMutation({
    mutationFn: () => api('POST /brokers/:broker/observations', { params: { broker }, body: { address, ...place } }),
    onSuccess: () => refreshInstallations(),
  });
  return (
    <>
      <GuardedButton
        route="POST /brokers/:broker/observations"
        installation={place.installation}
        size="compact-xs"
        variant="default"
        aria-label={`Observe ${address}`}
        loading={observe.isPending}
        onClick={() => observe.mutate()}
      >
        Observe
      </GuardedButton>
      {observe.error && (
        <Text role="alert" size="xs" c="red">
          {observe.error.message}
        </Text>
      )}
    </>
  );
}

function ServiceTable({ broker, services, stale }: { broker: string; services: BrokerService[]; stale: boolean }) {
  const [search, setSearch] = useInputState('');
  const [place, setPlace] = useState<ObservationTarget>({ kind: 'RpcServer', installation: 'observed' });
  const matching = services.filter(({ address }) => address.toLowerCase().includes(search.trim().toLowerCase()));
  return (
    <>
      {(services.length > SEARCH_FROM || search) && (
        <TextInput
          type="search"
          aria-label="Search services"
          placeholder="Search services"
          maw={320}
          value={search}
          onChange={setSearch}
        />
      )}
      <DataTable
        label={`Services of ${broker}`}
        columns={['Service', 'Servers#', 'Pending#', 'Instances']}
        layout="fixed"
        miw={560}
      >
        {matching.slice(0, MAX_ROWS).map(({ address, servers, pending, claimedBy, unclaimed }) => (
          <Table.Tr key={address} c={stale ? 'dimmed' : undefined}>
            <Table.Td>
              <Mono>{address}</Mono>
            </Table.Td>
            <Table.Td ta="right">
              <NumberOrDash value={servers} />
            </Table.Td>
            <Table.Td ta="right">
              <NumberOrDash value={pending} />
            </Table.Td>
            <Table.Td>
              <Group gap="2px 12px">
                {claimedBy.map((ref) => (
                  <InstanceLink key={instanceKey(ref)} instance={ref} />
                ))}
                {unclaimed > 0 && (
                  <Text
                    span
                    inherit
                    c="dimmed"
                    title="These servers belong to no instance, and the console leaves them alone."
                  >
                    {formatNumber(unclaimed)} unclaimed
                  </Text>
                )}
                {claimedBy.length === 0 && <ObserveButton broker={broker} address={address} place={place} />}
              </Group>
            </Table.Td>
          </Table.Tr>
        ))}
      </DataTable>
      {services.some(({ claimedBy }) => claimedBy.length === 0) && (
        <ObservationTargetFields place={place} onChange={setPlace} />
      )}
      {matching.length === 0 && <EmptyState title="No service matches the search" />}
      {matching.length > MAX_ROWS && (
        <Text size="sm" c="dimmed">
          The first {MAX_ROWS} of {matching.length} are shown. Search to find the others.
        </Text>
      )}
    </>
  );
}

/** A broker's services, each with the instances that claim it or a button that observes it. */
export function BrokerServices({ broker }: { broker: string }) {
  const online = useBrokers().data?.find(({ name }) => name === broker)?.state === 'online';
  const { services, error } = useServices(broker);
  const stale = useStaleSince(services?.staleSince ?? null);
  if (!services) return error ? <ErrorState error={error} /> : <LoadingState />;
  const { items } = services;
  const empty = online ? (
    <EmptyState title="No service is registered">Services appear here when their servers register.</EmptyState>
  ) : (
    <EmptyState title="The services are not known">They appear here when the broker can be read.</EmptyState>
  );
  return (
    <Stack gap="xs">
      {stale && <StaleBadge since={stale} />}
      {items.length > 0 ? <ServiceTable broker={broker} services={items} stale={stale !== null} /> : empty}
    </Stack>
  );
}
