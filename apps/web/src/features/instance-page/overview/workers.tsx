import type { Instance, Worker } from '@exx/contract';
import { Badge, Table, Text } from '@mantine/core';
import { useDocumentVisibility } from '@mantine/hooks';
import { useState } from 'react';
import { instanceKey, toInstanceRef } from '../../../api/instance-changes.ts';
import { useServerEvent, useWatch } from '../../../api/socket.ts';
import { ErrorState } from '../../../shared/errors/query-state.tsx';
import { Age, StaleBadge } from '../../../shared/status/time.tsx';
import { DataTable } from '../../../ui/data-table.tsx';
import { TextLink } from '../../../ui/links.tsx';
import { NumberOrDash } from '../../../ui/number-or-dash.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { LoadingState } from '../../../ui/states.tsx';
import classes from './overview.module.css';

const COLUMNS = ['SEQNO', 'State', 'Program', 'User ID', 'Host', 'Conversations#', 'Requests#', 'Age#'];

function WorkerTable({ workers, stale }: { workers: Worker[]; stale: boolean }) {
  return (
    <DataTable
      label="Workers"
      columns={COLUMNS}
      maxHeight={480}
      miw={680}
      layout="fixed"
      className={classes.workers}
      verticalSpacing={5}
      c={stale ? 'dimmed' : undefined}
    >
      {workers.map((worker, index) => (
        <Table.Tr key={worker.seqno ?? `place ${index}`}>
          <Table.Td className={classes.mono}>{worker.seqno ?? <NumberOrDash value={null} />}</Table.Td>
          <Table.Td>
            <Badge component="span" size="sm" fz={11} color={worker.busy && !stale ? 'blue' : 'gray'}>
              {worker.busy ? 'Busy' : 'Idle'}
            </Badge>
          </Table.Td>
          <Table.Td className={classes.mono} title={worker.program}>
            {worker.program && (
              <TextLink to="/interfaces" search={{ call: worker.program }}>
                {worker.program}
              </TextLink>
            )}
          </Table.Td>
          {(['userId', 'hostName'] as const).map((field) => (
            <Table.Td key={field} className={classes.mono} title={worker[field]}>
              {worker[field]}
            </Table.Td>
          ))}
          <Table.Td ta="right">{worker.conversations}</Table.Td>
          <Table.Td ta="right">
            <NumberOrDash value={worker.requests} />
          </Table.Td>
          <Table.Td ta="right">{worker.startedAt && <Age since={worker.startedAt} />}</Table.Td>
        </Table.Tr>
      ))}
    </DataTable>
  );
}

export function Workers({ instance, staleSince }: { instance: Instance; staleSince: string | null }) {
  const [workers, setWorkers] = useState<Worker[]>();
  const { error } = useWatch({
    watch: 'workers:watch',
    unwatch: 'workers:unwatch',
    payload: toInstanceRef(instance),
    enabled: useDocumentVisibility() === 'visible',
    onReply: (reply) => setWorkers(reply.workers),
  });
  useServerEvent('workers:changed', (event) => {
    if (instanceKey(event) === instanceKey(instance)) setWorkers(event.workers);
  });

  function content() {
    if (error) return <ErrorState error={error} />;
    if (workers?.length) return <WorkerTable workers={workers} stale={staleSince !== null} />;
    if (!workers && !staleSince) return <LoadingState />;
    const known = !staleSince && instance.kpis.activeWorkers !== null;
    return (
      <Text size="sm" c="dimmed">
        {known ? 'No worker is registered at the broker.' : 'There is no current reading of its workers.'}
      </Text>
    );
  }
  return (
    <Panel title="Workers" actions={staleSince && <StaleBadge since={staleSince} />}>
      {content()}
    </Panel>
  );
}
