import { z } from 'zod';
import { job } from './jobs.ts';
import { type RouteTable, timestamp } from './route.ts';

const traceState = z.object({
  /** How the level can be changed now. If it cannot, this is null and `obstacle` says why. */
  method: z.enum(['command', 'restart']).nullable(),
  obstacle: z.string().nullable(),
  levels: z.array(z.object({ level: z.int(), label: z.string() })),
  /** The level in the config file that the process started with. A temporary trace reverts to it. */
  configuredLevel: z.int().nullable(),
  temporary: z
    .object({
      level: z.int(),
      user: z.string(),
      startedAt: timestamp,
      revertAt: timestamp,
      /** Why the last try to revert failed. It is tried again. */
      revertError: z.string().nullable(),
    })
    .nullable(),
});
export type TraceState = z.infer<typeof traceState>;

/** `job` is the restart, if the change began one. */
const traceChange = traceState.extend({ job: job.nullable() });

export const traceRoutes = {
  'GET /instances/:installation/:id/trace': {
    summary: "An instance's trace level, and how it can be changed",
    access: 'viewer',
    response: traceState,
  },
  'PUT /instances/:installation/:id/trace': {
    summary: 'Change the trace level for a time, leaving the config file as it is',
    access: 'operator',
    body: z.strictObject({
      level: z.int(),
      seconds: z.int().min(1).max(86_400, 'A temporary trace lasts 24 hours at most.'),
      /** Accepts a restart now and another to revert, where the method is `restart`. */
      restart: z.boolean().default(false),
    }),
    response: traceChange,
  },
  'DELETE /instances/:installation/:id/trace': {
    summary: 'Revert a temporary trace now, the way it was set',
    access: 'operator',
    response: traceChange,
  },
} satisfies RouteTable;
