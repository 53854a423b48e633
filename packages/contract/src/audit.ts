import { z } from 'zod';
import { listOf, type RouteTable, timestamp } from './route.ts';

const auditResult = z.enum(['running', 'done', 'refused', 'failed', 'unknown']);
export type AuditResult = z.infer<typeof auditResult>;

const auditEntry = z.object({
  id: z.int(),
  at: timestamp,
  user: z.string().nullable(),
  via: z.string().describe('session, token N, sign-in, console (by itself) or anonymous'),
  address: z.string().nullable(),
  action: z.string(),
  route: z.string().nullable(),
  installation: z.string().nullable(),
  target: z.string().nullable(),
  result: auditResult,
  status: z.int().nullable().describe('The HTTP status of the reply'),
  job: z.int().nullable(),
  finishedAt: timestamp.nullable(),
  message: z.string().nullable(),
  input: z.string().nullable().describe('The request, one field a line, masked'),
  diff: z.string().nullable().describe('Masked lines that start with +, - or a blank'),
});
export type AuditEntry = z.infer<typeof auditEntry>;

const zonedTime = z.iso.datetime({ offset: true });
const auditFilter = z.object({
  text: z.string().trim().max(200).optional(),
  user: z.string().trim().max(200).optional(),
  installation: z.string().max(64).optional(),
  result: auditResult.optional(),
  from: zonedTime.optional(),
  to: zonedTime.optional(),
});
export type AuditFilter = z.infer<typeof auditFilter>;

export const auditRoutes = {
  'GET /audit': {
    summary: 'Search the audit log, newest first; `before` takes the last id of the previous page',
    access: 'administrator',
    scope: 'any',
    query: auditFilter.extend({
      before: z.coerce.number().int().positive().optional(),
      limit: z.coerce.number().int().min(1).max(500).default(50),
    }),
    response: listOf(auditEntry),
  },
  'GET /audit.csv': {
    summary: 'Export the audit log as CSV',
    access: 'administrator',
    scope: 'any',
    query: auditFilter,
    download: 'text/csv',
  },
  'GET /audit.jsonl': {
    summary: 'Export the audit log as JSON lines',
    access: 'administrator',
    scope: 'any',
    query: auditFilter,
    download: 'application/x-ndjson',
  },
} satisfies RouteTable;
