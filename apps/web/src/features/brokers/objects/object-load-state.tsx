import type { ObjectTypeInfo } from '@exx/contract';
import { Alert, Text } from '@mantine/core';
import type { LiveObjects } from '../../../api/objects.ts';
import { brokerErrorText } from '../../../shared/brokers/broker-error.ts';
import { ErrorText } from '../../../shared/errors/error-text.tsx';
import { EmptyState, LoadingState } from '../../../ui/states.tsx';

const PROBLEMS = {
  unsupported: ['The CIS version in use lacks this view', 'exxc doctor shows which version is used, and why.'],
  layout: [
    'The record size is unknown, so no values are shown',
    'Use Test above, and send its report to the makers of the console.',
  ],
  unreadable: ['This could not be read', ''],
};

/** Shows the loading state, the error, or a note that the record layout is unconfirmed. */
export function ObjectLoadState({
  info,
  live,
  brokerDown,
}: {
  info: ObjectTypeInfo;
  live: LiveObjects;
  brokerDown: boolean;
}) {
  const { error, items, unconfirmed } = live;
  // The page already says why the broker cannot be read.
  if (error?.kind === 'unreadable' && brokerDown) {
    return items ? null : <EmptyState title="Not known">This appears when the broker can be read.</EmptyState>;
  }
  if (error) {
    const [title, advice] = PROBLEMS[error.kind];
    return (
      <Alert color={error.kind === 'unsupported' ? 'gray' : 'red'} title={title} m="xs">
        <ErrorText>{brokerErrorText(error).replace(/\.?$/, '.')}</ErrorText> {advice}
      </Alert>
    );
  }
  if (!items) return <LoadingState />;
  return (
    unconfirmed && (
      <Text size="xs" c="dimmed" px="xs" pb="xs">
        Unconfirmed layout: this broker has not yet sent a {info.type} record whose size could be compared with the
        expected one.
      </Text>
    )
  );
}
