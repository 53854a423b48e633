import { Stack } from '@mantine/core';
import { ErrorState, QueryState } from '../../shared/errors/query-state.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { SearchTab, TabBar } from '../../ui/tab-bar.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { ImportList } from './import-list.tsx';
import { ImportPanel } from './import-panel.tsx';
import { useImports } from './queries.ts';
import { ReportView } from './report-view.tsx';

export function AccountingPage() {
  const [state] = useUrlState();
  const query = useImports();
  return (
    <>
      <PageHeader
        title="Accounting"
        description="Who used which service and program, from the brokers' accounting files."
      />
      {query.error && query.data && (
        <ErrorState title="This page may be out of date" error={query.error} onRetry={query.refetch} />
      )}
      <QueryState query={query}>
        {(imports) => {
          const done = imports.filter((each) => each.state === 'done');
          const reporting = state.view !== 'imports' && done.length > 0;
          return (
            <Stack>
              {done.length > 0 && (
                <TabBar label="Accounting">
                  <SearchTab search={{ ...state, view: 'report' }} current={reporting}>
                    Report
                  </SearchTab>
                  <SearchTab search={{ ...state, view: 'imports' }} current={!reporting}>
                    Imports
                  </SearchTab>
                </TabBar>
              )}
              {imports.length === 0 && (
                <EmptyState title="Nothing imported yet">
                  Import a broker's accounting file to see requests, bytes, CPU time, durations and failures by service,
                  user, program and hour. A row counts once, however often it is imported.
                </EmptyState>
              )}
              {reporting ? <ReportView imports={done} /> : <ImportPanel />}
              {!reporting && imports.length > 0 && <ImportList imports={imports} />}
            </Stack>
          );
        }}
      </QueryState>
    </>
  );
}
