import type { Client, InstanceRef, Job } from '@exx/contract';
import { connect } from '../remote/connect.ts';
import { checkNode } from './components.ts';
import { leafCommand, type SagccFlags } from './flags.ts';
import { type CommandResult, printResult } from './print-result.ts';

type ShownJob = Pick<Job, 'action' | 'instance' | 'status' | 'error'> &
  Partial<Pick<Job, 'user' | 'startedAt' | 'finishedAt'>> & { id: number | string };

const columns = ['id', 'status', 'action', 'nodeAlias', 'component', 'user', 'startedAt', 'finishedAt', 'error'];

function jobTable(jobs: ShownJob[], single = false) {
  const rows = jobs.map(({ id, status, action, instance, user = null, startedAt = null, finishedAt = null, error }) => {
    const { installation: nodeAlias, id: component } = instance;
    return { id, status, action, nodeAlias, component, user, startedAt, finishedAt, error };
  });
  return { element: 'job', columns, rows, single };
}

/** Several jobs count as one: RUNNING until all have ended, and DONE only if all are. */
export function jobResult(jobs: ShownJob[]): CommandResult {
  const ended = jobs.every(({ status }) => status !== 'RUNNING');
  const failed = jobs.filter(({ status }) => status === 'ERROR');
  const failure = failed.map(({ id, error }) => `Job ${id} failed: ${error}`).join('\n') || undefined;
  const matchText = ended ? (failure ? 'ERROR' : 'DONE') : 'RUNNING';
  return { content: jobTable(jobs, jobs.length === 1), matchText, job: { ended, failure } };
}

/** Create and delete finish within the request and leave no job, so this one's id encodes what to check later. */
export const instantJob = (action: 'create' | 'delete', instance: InstanceRef): ShownJob => ({
  id: `${action}:${instance.installation}:${instance.id}`,
  action,
  instance,
  status: 'DONE',
  error: null,
});

async function readJob(api: Client, job: string): Promise<ShownJob> {
  const [, action, installation = '', id = ''] = /^(create|delete):([^:]+):(.+)$/.exec(job) ?? [];
  if (action !== 'create' && action !== 'delete') return api('GET /jobs/:job', { params: { job } });
  await checkNode(api, installation);
  const exists = (await api('GET /instances')).items.some((one) => one.installation === installation && one.id === id);
  const done = instantJob(action, { installation, id });
  if (exists === (action === 'create')) return done;
  return { ...done, status: 'ERROR', error: `${id} ${exists ? 'exists' : 'does not exist'}.` };
}

export const readJobs = (api: Client, jobs: Job[]) => Promise.all(jobs.map(({ id }) => readJob(api, String(id))));

export const listJobs = () =>
  leafCommand('jobs', 'List the 500 newest jobs, or follow one', [
    'list jobmanager jobs 17 -e DONE',
    'list jobmanager jobs',
  ])
    .argument('[node]', 'only the jobs of this installation')
    .argument('[job]', 'a job id; it may stand alone')
    .action((first: string | undefined, second: string | undefined, flags: SagccFlags) => {
      const [installation, job] =
        second === undefined && /^\d+$|:/.test(first ?? '') ? [undefined, first] : [first, second];
      const { api } = connect();
      return printResult(flags, async () => {
        if (installation) await checkNode(api, installation);
        if (job) return jobResult([await readJob(api, job)]);
        return { content: jobTable((await api('GET /jobs', { query: { installation, limit: 500 } })).items) };
      });
    });
