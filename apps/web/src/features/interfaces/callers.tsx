import type { BrokerCallers } from '@exx/contract';
import { Alert, Stack, Table, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { pluralize } from '../../lib/format.ts';
import { ErrorText } from '../../shared/errors/error-text.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { Age, StaleBadge } from '../../shared/status/time.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { TextLink } from '../../ui/links.tsx';
import { Mono } from '../../ui/mono.tsx';
import { Panel } from '../../ui/panel.tsx';
import { INTERFACES_KEY } from './queries.ts';
import { ServiceLink } from './service-links.tsx';

function BrokerCallerList({ broker, readAt, error, clients, conversations }: BrokerCallers) {
  if (!readAt) {
    return (
      <Alert color="yellow" title={`The callers at ${broker} are unknown`}>
        <ErrorText>{error}</ErrorText>
      </Alert>
    );
  }
  const link = (text: string, search: Record<string, string>) => (
    <TextLink to="/brokers/$broker" params={{ broker }} search={search}>
      <Mono>{text}</Mono>
    </TextLink>
  );
  const partial = [clients, conversations].some(({ items, total }) => total > items.length);
  return (
    <div>
      <Text size="sm">
        <b>{broker}</b>: {pluralize(clients.total, 'client')} and {pluralize(conversations.total, 'conversation')}, read{' '}
        <Age since={readAt} /> ago.{partial && ' Only the first are listed.'}
      </Text>
      {clients.total > 0 && (
        <DataTable
          label={`Clients at ${broker}`}
          columns={['Client', 'Host', 'Application']}
          maxHeight={260}
          layout="fixed"
        >
          {clients.items.map(({ userId, seqno, hostName, application }) => (
            <Table.Tr key={`${userId} ${seqno}`}>
              <Table.Td>{link(userId, { tab: 'clients', 'where.USER-ID': userId })}</Table.Td>
              <Table.Td>{hostName || '–'}</Table.Td>
              <Table.Td>{application || '–'}</Table.Td>
            </Table.Tr>
          ))}
        </DataTable>
      )}
      {conversations.total > 0 && (
        <DataTable
          label={`Conversations at ${broker}`}
          columns={['Conversation', 'Client and server', 'Service']}
          maxHeight={260}
          layout="fixed"
        >
          {conversations.items.map(({ id, userId, address, server }) => (
            <Table.Tr key={id}>
              <Table.Td>{link(id, { tab: 'conversations', 'where.CONV-ID': id })}</Table.Td>
              <Table.Td>
                {userId || 'no client'} → {server || 'no server'}
              </Table.Td>
              <Table.Td>
                <ServiceLink broker={broker} address={address} />
              </Table.Td>
            </Table.Tr>
          ))}
        </DataTable>
      )}
    </div>
  );
}

/** Lists a program's current callers. It polls only while the tab is visible, to spare the brokers. */
export function Callers({ name, ...query }: { name: string; library: string; program: string }) {
  const callers = useQuery({
    queryKey: [INTERFACES_KEY, 'callers', name, query],
    queryFn: () => api('GET /interfaces/:name/callers', { params: { name }, query }),
    refetchInterval: 2000,
    gcTime: 0,
  });
  const stale = callers.data && callers.isError && <StaleBadge since={new Date(callers.dataUpdatedAt).toISOString()} />;
  return (
    <Panel title="Current callers" actions={stale}>
      <QueryState query={callers}>
        {({ items }) => (
          <Stack gap="sm" c={stale ? 'dimmed' : undefined}>
            {items.length === 0 && <Text size="sm">Add a broker to see who calls this program.</Text>}
            {items.map((item) => (
              <BrokerCallerList key={item.broker} {...item} />
            ))}
          </Stack>
        )}
      </QueryState>
    </Panel>
  );
}
