import { z } from 'zod';
import { instanceRef } from './instances.ts';
import { listOf, type RouteTable, timestamp } from './route.ts';

const lifecycleAction = z.enum(['start', 'stop', 'restart']);
export type LifecycleAction = z.infer<typeof lifecycleAction>;

/** Starting a broker whose file has PSTORE=COLD needs this flag, and is otherwise refused with `confirm-cold-start`. */
const confirmColdStart = z.boolean().optional();
/**
 * Keys from the instance's ownership. Without them, stopping an observed instance that has several users, hosts or
 * jobs is refused with the code `choose-servers`.
 */
const servers = z.array(z.string().max(512)).min(1).max(500).optional();
const instances = z.array(instanceRef).min(1).max(500);
const installationsOfInstances = ({ body }: { body: { instances: z.infer<typeof instances> } }) =>
  body.instances.map(({ installation }) => installation);

export const job = z.object({
  id: z.int(),
  action: z.string(),
  instance: instanceRef,
  user: z.string(),
  status: z.enum(['RUNNING', 'DONE', 'ERROR']),
  steps: z.array(z.object({ at: timestamp, text: z.string() })),
  error: z.string().nullable(),
  startedAt: timestamp,
  finishedAt: timestamp.nullable(),
});
export type Job = z.infer<typeof job>;

export const jobRoutes = {
  'POST /instances/:installation/:id/lifecycle': {
    summary: 'Start, stop or restart an instance',
    access: 'operator',
    body: z.strictObject({ action: lifecycleAction, confirmColdStart, servers }),
    response: job,
    status: 202,
  },
  'POST /lifecycle': {
    summary: 'Start, stop or restart several instances, with one job each',
    access: 'operator',
    scope: installationsOfInstances,
    body: z.strictObject({ action: lifecycleAction, instances, confirmColdStart }),
    response: listOf(job),
    status: 202,
  },
  'POST /rolling-restarts': {
    summary: 'Restart replicas one at a time, each only while another serves, with one job for each service',
    access: 'operator',
    scope: installationsOfInstances,
    body: z.strictObject({ instances }),
    response: listOf(job),
    status: 202,
  },
  'GET /jobs': {
    summary: 'List jobs, newest first',
    access: 'viewer',
    query: instanceRef.partial().extend({ limit: z.coerce.number().int().min(1).max(500).default(100) }),
    response: listOf(job),
  },
  'GET /jobs/:job': { summary: 'Get a job', access: 'viewer', response: job },
} satisfies RouteTable;
