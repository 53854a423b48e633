import type { Broker, BrokerTrace } from '@exx/contract';
import { formatDuration } from '@exx/text';
import { Alert, Group } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { api } from '../../../api/client.ts';
import { usePermissionChecks } from '../../../api/permissions.ts';
import { ErrorText } from '../../../shared/errors/error-text.tsx';
import { DeniableButton } from '../../../shared/permissions/guarded.tsx';
import { useNow } from '../../../shared/status/time.tsx';
import { refreshAfterCommand, useCommands } from './queries.ts';

const NAMES = { BROKER: 'Broker', PSF: 'Store', SECURITY: 'Security', TRANSPORT: 'Transport' };

function RunningTrace({ broker, trace }: { broker: Broker; trace: BrokerTrace }) {
  const { object, transport, level, formerLevel, user, revertAt, revertError } = trace;
  const left = Date.parse(revertAt) - useNow();
  const ending = useCommands(broker).commands.find((one) => one.object === object && one.command === 'TRACE-OFF');
  const denial = usePermissionChecks().roleDenial(ending?.role ?? 'operator', null);
  const revert = useMutation({
    mutationFn: () =>
      api('DELETE /brokers/:broker/traces/:object', { params: { broker: broker.name, object }, query: { transport } }),
    onSettled: () => refreshAfterCommand(broker.name),
  });
  const failure = revert.error?.message ?? revertError;
  const when = left > 0 ? `in ${formatDuration(left)}` : 'as soon as the broker takes commands';
  return (
    <Alert role="status" color={failure ? 'red' : 'yellow'} p="xs">
      <Group justify="space-between" gap="xs">
        <span>
          {NAMES[object]} {transport} trace runs at level {level}, set by {user}.{' '}
          {revertError ? 'It will not revert by itself.' : `It returns to level ${formerLevel} ${when}.`}{' '}
          <ErrorText>{failure}</ErrorText>
        </span>
        <DeniableButton
          denial={denial}
          size="compact-sm"
          variant="default"
          disabled={broker.readOnly}
          loading={revert.isPending}
          onClick={() => revert.mutate()}
        >
          Revert now
        </DeniableButton>
      </Group>
    </Alert>
  );
}

export function RunningTraces({ broker, objects }: { broker: Broker; objects: string[] | 'all' }) {
  const { data } = useQuery({
    queryKey: ['commanded', broker.name, 'traces'],
    queryFn: () => api('GET /brokers/:broker/traces', { params: { broker: broker.name } }),
    refetchInterval: 3000,
  });
  return data?.items
    .filter(({ object }) => objects === 'all' || objects.includes(object))
    .map((trace) => <RunningTrace key={trace.object + trace.transport} broker={broker} trace={trace} />);
}
