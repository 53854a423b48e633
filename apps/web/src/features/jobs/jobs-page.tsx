import type { Job } from '@exx/contract';
import { Paper, SegmentedControl } from '@mantine/core';
import { useJobs } from '../../api/jobs.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { JobTable } from '../../shared/instances/job-table.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { useUrlState } from '../../ui/url-state.ts';

const FILTERS = [
  { value: '', label: 'All' },
  { value: 'RUNNING', label: 'Running' },
  { value: 'DONE', label: 'Done' },
  { value: 'ERROR', label: 'Failed' },
];

function Jobs({ jobs, status }: { jobs: Job[]; status: string }) {
  const shown = jobs.filter((job) => !status || job.status === status);
  if (shown.length > 0) return <JobTable jobs={shown} />;
  if (jobs.length > 0) return <EmptyState title="No recent job has this status" />;
  return <EmptyState title="No jobs yet">Starting, stopping or restarting an instance makes a job.</EmptyState>;
}

export function JobsPage() {
  const [{ status = '' }, update] = useUrlState();
  return (
    <>
      <PageHeader
        title="Jobs"
        description="The latest 200 starts, stops and restarts, newest first."
        actions={
          <SegmentedControl
            aria-label="Job status"
            size="xs"
            data={FILTERS}
            value={status}
            onChange={(status) => update({ status })}
          />
        }
      />
      <Paper withBorder p="xs">
        <QueryState query={useJobs()}>{(jobs) => <Jobs jobs={jobs} status={status} />}</QueryState>
      </Paper>
    </>
  );
}
