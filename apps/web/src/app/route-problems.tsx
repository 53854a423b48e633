import type { ErrorComponentProps } from '@tanstack/react-router';
import { ErrorState } from '../shared/errors/query-state.tsx';
import { ButtonLink } from '../ui/links.tsx';
import { PageHeader } from '../ui/page-header.tsx';

export function NotFound() {
  return (
    <>
      <PageHeader title="Page not found" description="The console has no page at this address." />
      <ButtonLink to="/instances">Go to Instances</ButtonLink>
    </>
  );
}

export function RouteError({ error }: ErrorComponentProps) {
  const shown = error instanceof Error ? error : new Error(String(error));
  return <ErrorState title="This page could not be shown" error={shown} onRetry={() => location.reload()} />;
}
