import type { Instance } from '@exx/contract';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../../../api/client.ts';
import { instanceKey, toInstanceRef } from '../../../../api/instance-changes.ts';
import { ComparedValues } from '../../../../shared/config/compared-values.tsx';
import { QueryState } from '../../../../shared/errors/query-state.tsx';
import { Panel } from '../../../../ui/panel.tsx';

/** Lists the saved values that the running process has not picked up, and renders nothing if there are none. */
export function PendingChanges({ instance }: { instance: Instance }) {
  const query = useQuery({
    queryKey: ['pending-changes', instanceKey(instance), instance.pid],
    queryFn: () => api('GET /instances/:installation/:id/pending-changes', { params: toInstanceRef(instance) }),
    enabled: instance.restartNeeded,
    refetchInterval: 2000,
  });
  if (!instance.restartNeeded) return null;
  return (
    <Panel title="Waiting for a restart">
      <QueryState query={query}>
        {({ items }) => (
          <ComparedValues label="Pending changes" headings={['Running', 'Saved']} values={items} maxHeight={180} />
        )}
      </QueryState>
    </Panel>
  );
}
