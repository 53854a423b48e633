import type { Broker } from '@exx/contract';
import { Alert, Stack } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { brokerErrorAdvice, brokerErrorText } from '../../shared/brokers/broker-error.ts';
import { ErrorText } from '../../shared/errors/error-text.tsx';
import { GuardedButton } from '../../shared/permissions/guarded.tsx';

export function BrokerErrorAlert({ broker: { name, error } }: { broker: Broker }) {
  const retry = useMutation({ mutationFn: () => api('POST /brokers/:broker/reconnect', { params: { broker: name } }) });
  if (!error) return null;
  return (
    <Alert color="red" title={<ErrorText>{brokerErrorText(error)}</ErrorText>} icon={<IconAlertCircle />}>
      <Stack gap="xs" align="flex-start">
        {brokerErrorAdvice(error)}
        <GuardedButton
          route="POST /brokers/:broker/reconnect"
          size="xs"
          variant="default"
          loading={retry.isPending}
          onClick={() => retry.mutate()}
        >
          Try again
        </GuardedButton>
        {retry.error ? <ErrorText>{retry.error.message}</ErrorText> : retry.data?.error && 'The last try failed too.'}
      </Stack>
    </Alert>
  );
}
