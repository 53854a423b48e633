import { type AuditFilter, type AuditResult, routePath } from '@exx/contract';
import { Button, Group, Paper, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconDownload } from '@tabler/icons-react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api, hasStatus } from '../../api/client.ts';
import { ErrorState, QueryState } from '../../shared/errors/query-state.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { type UrlState, useUrlState } from '../../ui/url-state.ts';
import { AuditFilters } from './audit-filters.tsx';
import { AuditTable, RESULTS } from './audit-table.tsx';

const PAGE = 50;
const EXPORTS = [
  ['GET /audit.csv', 'Export CSV'],
  ['GET /audit.jsonl', 'Export JSON lines'],
] as const;

function toIsoTime(local: string | undefined, laterMs = 0): string | undefined {
  const time = Date.parse(local ?? '');
  return Number.isNaN(time) ? undefined : new Date(time + laterMs).toISOString();
}

const auditFilterFromUrl = ({ text, user, installation, result = '', from, to }: UrlState): AuditFilter => ({
  text,
  user,
  installation,
  result: Object.hasOwn(RESULTS, result) ? (result as AuditResult) : undefined,
  from: toIsoTime(from),
  // The range includes the whole of its last minute.
  to: toIsoTime(to, 59_999),
});

export function AuditPage() {
  const [state, update] = useUrlState();
  const [settled] = useDebouncedValue(state, 200);
  const filter = auditFilterFromUrl(settled);
  const before = Number(settled.before) || undefined;
  const query = useQuery({
    queryKey: ['audit', filter, before],
    // One extra entry is requested to find out whether an older page exists.
    queryFn: ({ signal }) => api('GET /audit', { query: { ...filter, before, limit: PAGE + 1 }, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => state.data?.items.some(({ result }) => result === 'running') && 2000,
  });
  const goToPage = (id?: number) => update({ before: id?.toString() }, { replace: false });

  if (hasStatus(query.error, 403)) {
    return (
      <>
        <PageHeader title="Audit" />
        <EmptyState title="Only administrators can read the audit log">Ask one for the entries you need.</EmptyState>
      </>
    );
  }
  return (
    <>
      <PageHeader
        title="Audit"
        description="Every change, command, download and sign-in, refused ones too, newest first."
        actions={
          <>
            <Button size="xs" variant="default" onClick={() => void query.refetch()}>
              Refresh
            </Button>
            {EXPORTS.map(([key, label]) => (
              <Button
                key={key}
                component="a"
                download
                href={routePath(key, { query: filter })}
                size="xs"
                variant="default"
                leftSection={<IconDownload size={14} />}
              >
                {label}
              </Button>
            ))}
          </>
        }
      />
      <AuditFilters />
      {query.error && query.data && (
        <ErrorState title="These entries may be out of date" error={query.error} onRetry={query.refetch} />
      )}
      <Paper withBorder p="xs">
        <QueryState query={query}>
          {({ items, total }) => (
            <>
              {items.length > 0 ? (
                <AuditTable entries={items.slice(0, PAGE)} />
              ) : (
                <EmptyState title="No entry matches">Clear a filter, or widen the time range.</EmptyState>
              )}
              <Group justify="flex-end" gap="xs" mt="xs">
                <Text size="sm" c="dimmed" role="status">
                  {total.toLocaleString('en')} {total === 1 ? 'entry' : 'entries'}
                </Text>
                <Button size="xs" variant="default" disabled={!before} onClick={() => goToPage()}>
                  Newest
                </Button>
                <Button
                  size="xs"
                  variant="default"
                  disabled={items.length <= PAGE}
                  onClick={() => goToPage(items[PAGE - 1]?.id)}
                >
                  Older
                </Button>
              </Group>
            </>
          )}
        </QueryState>
      </Paper>
    </>
  );
}
