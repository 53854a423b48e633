import { type AccountingImport, routePath } from '@exx/contract';
import { formatNumber } from '@exx/text';
import { Alert, Button, Group, Paper, Stack, Text } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { pluralize } from '../../lib/format.ts';
import { ErrorText } from '../../shared/errors/error-text.tsx';
import { ErrorState, QueryState } from '../../shared/errors/query-state.tsx';
import { Panel } from '../../ui/panel.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { ReportCharts } from './report-charts.tsx';
import { ReportFilters } from './report-filters.tsx';
import { ReportTable } from './report-table.tsx';
import { selectionFromUrl } from './selection.ts';

const MAX_GROUPS = 10_000;

/** `imports` must contain only finished imports. */
export function ReportView({ imports }: { imports: AccountingImport[] }) {
  const [state] = useUrlState();
  const selection = selectionFromUrl(state);
  const query = useQuery({
    queryKey: ['accounting-report', selection, imports.map(({ id, startedAt }) => id + startedAt)],
    // The result includes its grouping, because the previous report stays on screen while the next one loads.
    queryFn: async ({ signal }) => ({
      by: selection.by,
      report: await api('GET /accounting/report', { query: { ...selection, limit: MAX_GROUPS }, signal }),
    }),
    placeholderData: keepPreviousData,
  });
  const importsWithBadRows = imports.filter(({ badRows }) => badRows > 0).length;

  return (
    <Stack>
      <Group justify="space-between" align="flex-end">
        <ReportFilters selection={selection} installations={[...new Set(imports.map((each) => each.installation))]} />
        <Button
          component="a"
          download
          href={routePath('GET /accounting/report.csv', { query: selection })}
          variant="default"
          leftSection={<IconDownload size={14} />}
        >
          Export CSV
        </Button>
      </Group>
      {importsWithBadRows > 0 && (
        <Alert color="yellow" role="note">
          {pluralize(importsWithBadRows, 'import')} had bad rows, which these figures leave out. Imports lists them by
          line.
        </Alert>
      )}
      {query.error && query.data && (
        <ErrorState title="These figures may be out of date" error={query.error} onRetry={query.refetch} />
      )}
      <QueryState query={query}>
        {({ by, report }) =>
          report.items.length === 0 ? (
            <Paper withBorder>
              <EmptyState title="No conversation matches">
                Widen the time range, clear a filter, or import the file of that time.
              </EmptyState>
            </Paper>
          ) : (
            <Stack aria-busy={query.isPlaceholderData} opacity={query.isPlaceholderData ? 0.6 : 1}>
              <ReportCharts report={report} by={by} />
              <Panel title={`By ${by}`}>
                {report.groupCount > report.items.length && (
                  <Text size="sm" mb="xs">
                    The first {formatNumber(report.items.length)} of {pluralize(report.groupCount, by)}. The total and
                    the CSV file cover all.
                  </Text>
                )}
                <ReportTable key={by} report={report} by={by} />
                {report.failureCodes.length > 0 && (
                  <Text size="sm" mb="xs">
                    Failures by completion code:{' '}
                    <ErrorText>
                      {report.failureCodes.map((each) => `${each.code} (${formatNumber(each.count)})`).join(', ')}
                    </ErrorText>
                  </Text>
                )}
                <Text size="xs" c="dimmed">
                  Click a row to narrow the report to it. Sent and Received are the clients' bytes. Median to Longest
                  are durations of conversations. Hours are in your time zone.
                </Text>
              </Panel>
            </Stack>
          )
        }
      </QueryState>
    </Stack>
  );
}
