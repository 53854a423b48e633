import type { Job } from '@exx/contract';
import { formatDuration } from '@exx/text';
import { Badge, Table, Text } from '@mantine/core';
import { IconCircleCheckFilled, IconCircleXFilled, IconProgress } from '@tabler/icons-react';
import { formatTime } from '../../lib/format.ts';
import { DataTable } from '../../ui/data-table.tsx';
import { ErrorText } from '../errors/error-text.tsx';
import { Age } from '../status/time.tsx';
import { InstanceLink } from './instance-link.tsx';

const STATUSES = {
  RUNNING: { color: 'blue', Icon: IconProgress },
  DONE: { color: 'green', Icon: IconCircleCheckFilled },
  ERROR: { color: 'red', Icon: IconCircleXFilled },
};

export function JobStatus({ status }: Pick<Job, 'status'>) {
  const { color, Icon } = STATUSES[status];
  return (
    <Badge component="span" color={color} leftSection={<Icon size={12} aria-hidden />} miw="max-content">
      {status}
    </Badge>
  );
}

export const jobAction = ({ action }: Job) => action.charAt(0).toUpperCase() + action.slice(1);

export const jobProgress = (job: Job) => job.error ?? job.steps.at(-1)?.text ?? (job.finishedAt ? '' : 'Waiting');

function Steps({ job }: { job: Job }) {
  if (job.steps.length === 0) return <ErrorText>{jobProgress(job)}</ErrorText>;
  return (
    <details>
      <summary style={{ cursor: 'pointer' }}>{jobProgress(job)}</summary>
      {job.steps.map(({ at, text }) => (
        <Text key={at + text} size="xs" c="dimmed" pl="sm" mt={2}>
          {formatTime(at).slice(11)} <ErrorText>{text}</ErrorText>
        </Text>
      ))}
    </details>
  );
}

const nowrap = { whiteSpace: 'nowrap' } as const;

/** `hideInstance` leaves out the instance and installation columns, for the jobs of a single instance. */
export function JobTable({ jobs, hideInstance = false }: { jobs: Job[]; hideInstance?: boolean }) {
  const columns = [
    'Status',
    'Action',
    ...(hideInstance ? [] : ['Instance', 'Installation']),
    'Progress',
    'User',
    'Started',
    'Took#',
  ];
  return (
    <DataTable label="Jobs" columns={columns}>
      {jobs.map((job) => (
        <Table.Tr key={job.id} style={{ verticalAlign: 'top' }}>
          <Table.Td w={110}>
            <JobStatus status={job.status} />
          </Table.Td>
          <Table.Td>{jobAction(job)}</Table.Td>
          {!hideInstance && (
            <Table.Td style={nowrap}>
              <InstanceLink instance={job.instance} />
            </Table.Td>
          )}
          {!hideInstance && <Table.Td style={nowrap}>{job.instance.installation}</Table.Td>}
          <Table.Td w="45%" miw={260}>
            <Steps job={job} />
          </Table.Td>
          <Table.Td>{job.user}</Table.Td>
          <Table.Td style={nowrap}>{formatTime(job.startedAt)}</Table.Td>
          <Table.Td ta="right" style={nowrap}>
            {job.finishedAt ? (
              formatDuration(Date.parse(job.finishedAt) - Date.parse(job.startedAt))
            ) : (
              <Age since={job.startedAt} />
            )}
          </Table.Td>
        </Table.Tr>
      ))}
    </DataTable>
  );
}
