import type { Job } from '@exx/contract';
import { Alert, Code, Loader } from '@mantine/core';
import { useEffect } from 'react';
import { useJobs } from '../../../../api/jobs.ts';
import { ResultAlert } from './problem-list.tsx';

/**
 * Shows the progress of "Apply and restart". `onEnd` lets the caller reload a file that was rolled back, and must be a
 * stable function.
 */
export function RestartOutcome({ job, onEnd }: { job: Job; onEnd: () => unknown }) {
  const { status, steps, error } = useJobs(job.instance).data?.find(({ id }) => id === job.id) ?? job;
  useEffect(() => {
    if (status !== 'RUNNING') onEnd();
  }, [status, onEnd]);
  if (status === 'DONE') return <ResultAlert ok>Saved and restarted. {steps.at(-1)?.text}.</ResultAlert>;
  if (status === 'RUNNING') {
    return (
      <Alert role="status" color="gray" icon={<Loader size={16} />} py={8} px="sm">
        Saved, and restarting. {steps.at(-1)?.text}
      </Alert>
    );
  }
  const [cause, ...lines] = (error ?? '').split('\n');
  return (
    <ResultAlert ok={false}>
      {cause}
      {lines.length > 0 && (
        <Code block mt={6} style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
          {lines.join('\n')}
        </Code>
      )}
    </ResultAlert>
  );
}
