import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { AlertList } from './alert-list.tsx';
import { Filters, PAGE_SIZE, Pages, useFilters } from './filters.tsx';

export function HistoryTab() {
  const { page, ...filters } = useFilters();
  const query = { ...filters, offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE };
  const history = useQuery({
    queryKey: ['alerts', 'history', query],
    queryFn: () => api('GET /alert-history', { query }),
    placeholderData: keepPreviousData,
  });
  const empty = filters.rule || filters.search ? 'No resolved alert matches' : 'No alert has been resolved yet';
  return (
    <>
      <Filters />
      <QueryState query={history}>
        {({ items, total }) => (
          <>
            {total ? <AlertList label="Resolved alerts" alerts={items} /> : <EmptyState title={empty} />}
            <Pages page={page} total={total} />
          </>
        )}
      </QueryState>
    </>
  );
}
