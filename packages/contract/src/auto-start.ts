import { z } from 'zod';
import { type RouteTable, timestamp } from './route.ts';

const settings = z.strictObject({
  withConsole: z.boolean(),
  afterCrash: z.boolean(),
  /** The number of restarts in a row after which the instance stays FAILED. */
  maxAttempts: z.int().min(1).max(20),
  /** The delay before the first restart. It doubles for each further one, up to an hour. */
  delaySeconds: z.int().min(1).max(3600),
  /** An instance that runs for this long has its count of attempts reset. */
  stableSeconds: z.int().min(1).max(86_400),
});
export type AutoStartSettings = z.infer<typeof settings>;

const autoStartState = z.object({
  settings,
  attempts: z.int(),
  nextAttemptAt: timestamp.nullable(),
  /** Why the console does not start the instance although auto-start is on. */
  obstacle: z.string().nullable(),
});
export type AutoStartState = z.infer<typeof autoStartState>;

export const autoStartRoutes = {
  'GET /instances/:installation/:id/auto-start': {
    summary: 'Whether the console starts an instance by itself, and when it tries next',
    access: 'viewer',
    response: autoStartState,
  },
  'PUT /instances/:installation/:id/auto-start': {
    summary: 'Have an instance start with the console, or restart after a crash',
    access: 'administrator',
    body: settings,
    response: autoStartState,
  },
} satisfies RouteTable;
