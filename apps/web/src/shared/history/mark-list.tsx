import type { HistoryMark } from '@exx/contract';
import { Anchor, Button, Group, Table, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../api/client.ts';
import { formatTime } from '../../lib/format.ts';
import { DataTable } from '../../ui/data-table.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { TextLink } from '../../ui/links.tsx';
import { ErrorText } from '../errors/error-text.tsx';
import { QueryState } from '../errors/query-state.tsx';
import { InstanceLink } from '../instances/instance-link.tsx';
import { JobTable } from '../instances/job-table.tsx';
import { MARK_KINDS } from './charts.ts';

const SHOWN_AT_FIRST = 5;
const nowrap = { whiteSpace: 'nowrap' } as const;

function JobDialog({ job, onClose }: { job: number; onClose: () => void }) {
  const query = useQuery({
    queryKey: ['marked-job', job],
    queryFn: () => api('GET /jobs/:job', { params: { job: String(job) } }),
    refetchInterval: ({ state }) => state.data?.status === 'RUNNING' && 1000,
  });
  return (
    <Dialog opened onClose={onClose} title={`Job ${job}`} size={960}>
      <QueryState query={query}>{(found) => <JobTable jobs={[found]} />}</QueryState>
    </Dialog>
  );
}

function MarkLinks({ mark: { instance, revision, job, at }, onJob }: { mark: HistoryMark; onJob(job: number): void }) {
  if (!instance) return null;
  return (
    <Group gap="sm" wrap="nowrap">
      {revision && (
        <TextLink
          to="/instances/$installation/$id/configuration"
          params={instance}
          search={{ type: 'HISTORY', revision: String(revision) }}
        >
          Diff
        </TextLink>
      )}
      {job && (
        <Anchor component="button" inherit onClick={() => onJob(job)}>
          Job
        </Anchor>
      )}
      <TextLink to="/instances/$installation/$id/logs" params={instance} search={{ time: at }}>
        Log at that time
      </TextLink>
    </Group>
  );
}

/** `showInstance` adds the instance's name to each mark, for lists that cover several instances. */
export function MarkList({
  marks,
  more,
  showInstance,
}: {
  marks: HistoryMark[];
  more: boolean;
  showInstance: boolean;
}) {
  const [all, setAll] = useState(false);
  const [job, setJob] = useState<number>();
  return (
    <div>
      {marks.length === 0 ? (
        <Text size="xs" c="dimmed">
          No config change, restart, trace change or alert in this time.
        </Text>
      ) : (
        <DataTable label="Marks" columns={['Time', 'Mark', 'What happened', 'See']}>
          {marks.slice(0, all ? undefined : SHOWN_AT_FIRST).map((mark) => (
            <Table.Tr key={`${mark.at} ${mark.instance?.id} ${mark.text}`}>
              <Table.Td style={nowrap}>{formatTime(mark.at)}</Table.Td>
              <Table.Td style={nowrap}>
                <b aria-hidden>{MARK_KINDS[mark.kind].letter}</b> {MARK_KINDS[mark.kind].label}
              </Table.Td>
              <Table.Td w="60%" miw={200} className="running-text">
                {showInstance && mark.instance && (
                  <>
                    <InstanceLink instance={mark.instance} />:{' '}
                  </>
                )}
                <ErrorText>{mark.text}</ErrorText>
              </Table.Td>
              <Table.Td style={nowrap}>
                <MarkLinks mark={mark} onJob={setJob} />
              </Table.Td>
            </Table.Tr>
          ))}
        </DataTable>
      )}
      {marks.length > SHOWN_AT_FIRST && (
        <Button variant="subtle" size="compact-xs" mt="xs" onClick={() => setAll(!all)}>
          {all ? 'Show fewer marks' : `Show all ${marks.length} marks`}
        </Button>
      )}
      {more && (
        <Text size="xs" c="dimmed">
          Some marks are left out. Zoom in, or open an instance, to see them.
        </Text>
      )}
      {job && <JobDialog job={job} onClose={() => setJob(undefined)} />}
    </div>
  );
}
