import type { Instance } from '@exx/contract';
import { Alert, Checkbox, Text } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { pluralize } from '../../lib/format.ts';
import { formatNameList } from './lifecycle-text.ts';

/** Lists the instances and clients that are cut off when a broker stops. */
export function BrokerEffects({ instance, estate }: { instance: Instance; estate: Instance[] }) {
  const { name, broker, status } = instance;
  const online = status === 'ONLINE';
  const { data, isError } = useQuery({
    queryKey: ['broker-clients', broker],
    queryFn: () => api('GET /brokers/:broker/objects/:type', { params: { broker: broker ?? '', type: 'CLIENT' } }),
    enabled: online,
    gcTime: 0,
  });
  const users = [...new Set(data?.items.map((client) => String(client['USER-ID'])))].sort();
  const served = estate.filter(
    (other) => other.address && broker && other.broker === broker && !['STOPPED', 'FAILED'].includes(other.status),
  );
  const unknown = isError || !online ? 'Its clients cannot be read now.' : 'Reading its clients…';
  return (
    <>
      <Text>
        {served.length > 0
          ? `${name} cuts off ${pluralize(served.length, 'instance')}: ${formatNameList(served.map((other) => other.name))}. A server ends when its restart cycles are used up.`
          : `No known instance runs at ${name}.`}
      </Text>
      <Text>
        {data
          ? `Calls fail for ${pluralize(data.total, 'client')}${users.length ? `, logged on as ${formatNameList(users)}` : ''}.`
          : unknown}
      </Text>
    </>
  );
}

export function ColdStartWarning(props: { brokers: Instance[]; confirmed: boolean; onChange: (to: boolean) => void }) {
  return (
    <Alert color="red" icon={<IconAlertTriangle size={18} />} p="sm">
      With PSTORE=COLD, starting {formatNameList(props.brokers.map(({ name }) => name))} erases the persistent store:
      every unit of work in it, delivered or not, and its status. Set PSTORE=HOT to keep them.
      <Checkbox
        mt="xs"
        color="red"
        label="Erase the persistent store"
        checked={props.confirmed}
        onChange={(event) => props.onChange(event.target.checked)}
      />
    </Alert>
  );
}
