import type { Job } from '@exx/contract';
import { CloseButton, Group, Paper, Progress, Stack, Text } from '@mantine/core';
import { useEffect } from 'react';
import { dismissJobs } from '../../api/jobs.ts';
import { pluralize } from '../../lib/format.ts';
import { ErrorText } from '../../shared/errors/error-text.tsx';
import { InstanceLink } from '../../shared/instances/instance-link.tsx';
import { JobStatus, jobAction, jobProgress } from '../../shared/instances/job-table.tsx';
import { TextLink } from '../../ui/links.tsx';

const SHOWN = 4;
const LINGER_MS = 10_000;

/** Shows the progress of the jobs started on this page. It closes by itself only if all of them succeed. */
export function JobTray({ jobs }: { jobs: Job[] }) {
  const withStatus = (status: Job['status']) => jobs.filter((job) => job.status === status);
  const [failed, running, done] = [withStatus('ERROR'), withStatus('RUNNING'), withStatus('DONE')];
  const shown = jobs.length > SHOWN ? [...failed, ...running, ...done].slice(0, SHOWN) : jobs;
  const allDone = done.length === jobs.length;
  useEffect(() => {
    if (!allDone) return;
    const timer = setTimeout(dismissJobs, LINGER_MS);
    return () => clearTimeout(timer);
  }, [allDone]);

  const section = (label: string, color: string, { length }: Job[]) => (
    <Progress.Section
      aria-label={label}
      color={color}
      value={(100 * length) / jobs.length}
      animated={color === 'blue'}
    />
  );
  return (
    <Paper
      component="aside"
      aria-label="Job progress"
      withBorder
      shadow="md"
      p="sm"
      pos="fixed"
      right={12}
      bottom={12}
      w="min(380px, 100vw - 24px)"
      mah="calc(100dvh - 80px)"
      style={{ zIndex: 150, overflowY: 'auto' }}
    >
      <Stack gap="xs">
        <Group justify="space-between">
          <Text role="status" fw={600}>
            {done.length} of {pluralize(jobs.length, 'job')} done{failed.length > 0 && `, ${failed.length} failed`}
          </Text>
          <CloseButton size="sm" aria-label="Dismiss job progress" onClick={dismissJobs} />
        </Group>
        <Progress.Root size="sm">
          {section('Done', 'green', done)}
          {section('Failed', 'red', failed)}
          {section('Running', 'blue', running)}
        </Progress.Root>
        {shown.map((job) => (
          <div key={job.id}>
            <Group justify="space-between" wrap="nowrap">
              <Text size="sm" truncate>
                {jobAction(job)} <InstanceLink instance={job.instance} />
              </Text>
              <JobStatus status={job.status} />
            </Group>
            <Text
              size="xs"
              c={job.error ? 'red' : 'dimmed'}
              lineClamp={job.error ? undefined : 3}
              style={{ overflowWrap: 'anywhere' }}
            >
              <ErrorText>{jobProgress(job)}</ErrorText>
            </Text>
          </div>
        ))}
        {jobs.length > SHOWN && (
          <TextLink to="/jobs" size="sm">
            and {jobs.length - SHOWN} more under Jobs
          </TextLink>
        )}
      </Stack>
    </Paper>
  );
}
