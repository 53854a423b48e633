import type { Instance } from '@exx/contract';
import { Button, Group, Stack } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../../../api/client.ts';
import { instanceKey, toInstanceRef } from '../../../../api/instance-changes.ts';
import { QueryState } from '../../../../shared/errors/query-state.tsx';
import { GuardedButton } from '../../../../shared/permissions/guarded.tsx';
import { ButtonLink } from '../../../../ui/links.tsx';
import { Panel } from '../../../../ui/panel.tsx';
import { EmptyState } from '../../../../ui/states.tsx';
import { useUrlState } from '../../../../ui/url-state.ts';
import { CloneDialog } from './clone-dialog.tsx';
import { RevisionPanel } from './revision-panel.tsx';
import { RevisionTable } from './revision-table.tsx';

export function RevisionHistoryPanel({ instance }: { instance: Instance }) {
  const [{ revision }] = useUrlState();
  const [cloning, setCloning] = useState(false);
  const query = useInfiniteQuery({
    queryKey: ['revisions', instanceKey(instance)],
    queryFn: ({ pageParam: before }) =>
      api('GET /instances/:installation/:id/revisions', { params: toInstanceRef(instance), query: { before } }),
    initialPageParam: undefined as number | undefined,
    getNextPageParam: ({ items, total }, pages) =>
      pages.flatMap((page) => page.items).length < total ? items.at(-1)?.number : undefined,
    refetchInterval: 5000,
    gcTime: 0,
  });
  const items = query.data?.pages.flatMap((page) => page.items) ?? [];
  const { current = [], running = null } = query.data?.pages[0] ?? {};
  const chosen = Number(revision) || items[0]?.number;
  const actions = instance.managed && (
    <Group gap="xs">
      <ButtonLink to="/compare" search={{ left: instanceKey(instance) }} variant="default" size="xs">
        Compare with another instance
      </ButtonLink>
      {instance.kind !== 'Broker' && (
        <GuardedButton
          route="POST /instances/:installation/:id/clones"
          installation={instance.installation}
          variant="default"
          size="xs"
          onClick={() => setCloning(true)}
        >
          Clone
        </GuardedButton>
      )}
    </Group>
  );
  return (
    <Stack miw={0}>
      <Panel title="History" actions={actions}>
        <QueryState query={query}>
          {() =>
            items.length === 0 ? (
              <EmptyState title="No revisions yet">Every change is kept here, and can be restored.</EmptyState>
            ) : (
              <RevisionTable instance={instance} revisions={items} {...{ chosen, current, running }} />
            )
          }
        </QueryState>
        {query.hasNextPage && (
          <Button
            variant="subtle"
            size="xs"
            mt="xs"
            loading={query.isFetchingNextPage}
            onClick={() => query.fetchNextPage()}
          >
            Show older revisions
          </Button>
        )}
      </Panel>
      {chosen && (
        <RevisionPanel instance={instance} number={chosen} revisions={items} isCurrent={current.includes(chosen)} />
      )}
      {cloning && <CloneDialog instance={instance} onClose={() => setCloning(false)} />}
    </Stack>
  );
}
