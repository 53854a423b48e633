import type { InstanceRef, Job, LifecycleAction } from '@exx/contract';
import { useQuery } from '@tanstack/react-query';
import { createStore } from '../lib/store.ts';
import { api, queryClient } from './client.ts';
import { toInstanceRef } from './instance-changes.ts';

const BULK_LIMIT = 500;
const LIST_LIMIT = 200;

/** The latest known state of each job. It is kept because replies and events can arrive out of order. */
const latestJobs = new Map<number, Job>();
const MAX_LATEST_JOBS = 5000;
const progress = (job: Job) => (job.status === 'RUNNING' ? job.steps.length : Number.POSITIVE_INFINITY);

function keepLatest(job: Job): Job {
  const known = latestJobs.get(job.id);
  if (known && progress(known) >= progress(job)) return known;
  latestJobs.set(job.id, job);
  if (latestJobs.size > MAX_LATEST_JOBS) latestJobs.delete(latestJobs.keys().next().value as number);
  return job;
}

const followed = createStore<Job[]>([]);

/** The jobs that were started on this page and not yet dismissed. */
export const useFollowedJobs = followed.useValue;

/** Shows the jobs' progress in the panel at the page's corner. */
export const followJobs = (jobs: Job[]) =>
  followed.set([...jobs.map(keepLatest), ...followed.get().filter((job) => job.status !== 'DONE')]);

export const dismissJobs = () => followed.set([]);

export function storeJob(reported: Job) {
  const job = keepLatest(reported);
  for (const queryKey of [['jobs'], ['jobs', job.instance.installation, job.instance.id]]) {
    queryClient.setQueryData<Job[]>(
      queryKey,
      (old) => old && [job, ...old.filter(({ id }) => id !== job.id)].sort((a, b) => b.id - a.id).slice(0, LIST_LIMIT),
    );
  }
  if (followed.get().some(({ id }) => id === job.id)) followed.set(followed.get().map(keepLatest));
}

const readJob = (id: number) => api('GET /jobs/:job', { params: { job: String(id) } });

/** Reloads the jobs, to catch up on events that were missed while the socket was not watching. */
export function refreshJobs() {
  void queryClient.invalidateQueries({ queryKey: ['jobs'] });
  for (const job of followed.get()) {
    // A read that fails means that the connection dropped again, and the next reconnect repeats it.
    if (job.status === 'RUNNING') readJob(job.id).then(storeJob, () => {});
  }
}

/** A live query for the newest jobs, of all instances or of one. */
export const useJobs = (ref?: InstanceRef) =>
  useQuery({
    queryKey: ref ? ['jobs', ref.installation, ref.id] : ['jobs'],
    queryFn: async () =>
      (await api('GET /jobs', { query: { ...(ref && toInstanceRef(ref)), limit: LIST_LIMIT } })).items.map(keepLatest),
  });

export async function runRollingRestart(refs: InstanceRef[]): Promise<void> {
  followJobs((await api('POST /rolling-restarts', { body: { instances: refs.map(toInstanceRef) } })).items);
}

/** Stops or restarts an observed instance, reaching only the groups of servers with these keys. */
export async function runOnServers(action: LifecycleAction, ref: InstanceRef, servers: string[]): Promise<void> {
  followJobs([
    await api('POST /instances/:installation/:id/lifecycle', { params: toInstanceRef(ref), body: { action, servers } }),
  ]);
}

/** Starts one job for each instance, without asking, and follows them. To ask first, use `confirmLifecycle`. */
export async function runLifecycle(
  action: LifecycleAction,
  refs: InstanceRef[],
  confirmColdStart = false,
): Promise<Job[]> {
  const jobs: Job[] = [];
  try {
    for (let from = 0; from < refs.length; from += BULK_LIMIT) {
      const instances = refs.slice(from, from + BULK_LIMIT).map(toInstanceRef);
      jobs.push(...(await api('POST /lifecycle', { body: { action, instances, confirmColdStart } })).items);
    }
  } finally {
    followJobs(jobs);
  }
  return jobs;
}
