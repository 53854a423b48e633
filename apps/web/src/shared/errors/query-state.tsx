import { Alert, Button, Stack } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { hasStatus } from '../../api/client.ts';
import { EmptyState, LoadingState } from '../../ui/states.tsx';
import { ErrorText } from './error-text.tsx';

interface ErrorProps {
  error: Error;
  title?: string;
  onRetry?: () => unknown;
}

export function ErrorState({ error, title = 'This could not be loaded', onRetry }: ErrorProps) {
  if (hasStatus(error, 403)) return <EmptyState title="Your role does not cover this">{error.message}</EmptyState>;
  return (
    <Alert color="red" title={title} icon={<IconAlertCircle />}>
      <Stack gap="xs" align="flex-start">
        <ErrorText>{error.message}</ErrorText>
        {onRetry && (
          <Button size="xs" variant="default" onClick={() => onRetry()}>
            Try again
          </Button>
        )}
      </Stack>
    </Alert>
  );
}

interface QueryProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch: () => unknown };
  children: (data: Data) => ReactNode;
}

/** Renders a query's data, or else its loading or error state. */
export function QueryState<Data>({ query, children }: QueryProps<Data>) {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <ErrorState error={query.error} onRetry={query.refetch} /> : <LoadingState />;
}
