import { z } from 'zod';
import { instanceRef } from './instances.ts';
import { type ClientEvent, nothing, type RouteTable, type ServerEvent } from './route.ts';

export const logSearchRoutes = {
  'GET /instances/:installation/:id/logs/:log/raw': {
    summary: 'Download a log byte for byte',
    access: 'viewer',
    download: 'application/octet-stream',
  },
  'GET /instances/:installation/:id/log-archive': {
    summary: "Download all of an instance's logs as a zip",
    access: 'viewer',
    download: 'application/zip',
  },
} satisfies RouteTable;

/** `search` is a name that the client chooses, to tell this search's events from an earlier one's. */
const searchId = z.object({ search: z.string().min(1).max(64) });

const logHit = z.object({
  /** Where the line starts, in bytes. */
  offset: z.int(),
  /** The line's first match and the text around it. */
  before: z.string(),
  match: z.string(),
  after: z.string(),
});
export type LogHit = z.infer<typeof logHit>;

export const logSearchClientEvents = {
  'log:search': {
    summary: "Search a whole log; this ends the connection's earlier search",
    access: 'viewer',
    payload: searchId.extend({
      ...instanceRef.shape,
      log: z.string().max(64),
      pattern: z
        .string()
        .min(1, 'Enter what to search for.')
        .max(500, 'Use 500 characters at most.')
        .regex(/^[^\r\n]*$/, 'A search looks at one line at a time, so it cannot hold a line break.'),
      regex: z.boolean().default(false),
      matchCase: z.boolean().default(false),
    }),
    /** The file that the offsets of the hits belong to. */
    reply: z.object({ fileId: z.string() }),
  },
  'log:cancel-search': { summary: 'Cancel a search', access: 'viewer', payload: searchId, reply: nothing },
} satisfies Record<string, ClientEvent>;

export const logSearchServerEvents = {
  'log:found': {
    summary: 'How far a search is: matching lines so far, and the hits since the last event',
    payload: searchId.extend({
      event: z.union([
        z.object({
          type: z.enum(['progress', 'done']),
          scanned: z.int(),
          size: z.int(),
          total: z.int(),
          hits: z.array(logHit),
        }),
        z.object({ type: z.literal('error'), message: z.string() }),
      ]),
    }),
  },
} satisfies Record<string, ServerEvent>;
