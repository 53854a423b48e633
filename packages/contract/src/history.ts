import { z } from 'zod';
import { instanceRef } from './instances.ts';
import { listOf, type RouteTable, timestamp } from './route.ts';

const kpi = z.enum([
  'activeWorkers',
  'busyWorkers',
  'pending',
  'requestRate',
  'occupiedShare',
  'servers',
  'demand',
  'clients',
  'conversations',
  'cpuShare',
]);
export type HistoryKpi = z.infer<typeof kpi>;

export type HistorySubject =
  | { type: 'instance'; installation: string; id: string }
  | { type: 'service'; broker: string; address: string }
  | { type: 'broker'; broker: string };

const column = z.array(z.number().nullable());

const history = z.object({
  /** The start in Unix milliseconds. Point `i` covers `stepMs` from `from + i * stepMs`. */
  from: z.number(),
  stepMs: z.int(),
  now: z.number(),
  /** Null is a gap: nothing was measured in that step. The mean is weighted by time. */
  series: z.partialRecord(kpi, z.object({ min: column, mean: column, max: column })),
});
export type KpiHistory = z.infer<typeof history>;

const mark = z.object({
  at: timestamp,
  kind: z.enum(['config', 'restart', 'trace', 'alert']),
  text: z.string(),
  instance: instanceRef.nullable(),
  revision: z.int().optional(),
  job: z.int().optional(),
});
export type HistoryMark = z.infer<typeof mark>;

const time = z.iso.datetime({ offset: true });
const span = z.object({
  from: time.optional().describe('By default an hour before `to`'),
  to: time.optional().describe('By default now'),
});
const steps = span.extend({ points: z.coerce.number().int().min(1).max(1000).default(360) });
const address = z.string().min(1).max(200).optional();
const marks = listOf(mark).extend({ more: z.boolean() });

export const historyRoutes = {
  'GET /instances/:installation/:id/history': {
    summary: "An instance's figures over time",
    access: 'viewer',
    query: steps,
    response: history,
  },
  'GET /instances/:installation/:id/history/marks': {
    summary: "An instance's config changes, restarts, trace changes and alerts, newest first",
    access: 'viewer',
    query: span,
    response: marks,
  },
  'GET /brokers/:broker/history': {
    summary: "A broker's figures over time, or with `address` those of one of its services",
    access: 'viewer',
    query: steps.extend({ address }),
    response: history,
  },
  'GET /brokers/:broker/history/marks': {
    summary: 'The config changes, restarts, trace changes and alerts of a broker or one of its services, newest first',
    access: 'viewer',
    query: span.extend({ address }),
    response: marks,
  },
} satisfies RouteTable;
