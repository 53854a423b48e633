import { z } from 'zod';
import { listOf, name, type RouteTable, timestamp } from './route.ts';

const agent = z.object({
  name: z.string(),
  /** `invited` means that the agent has not joined yet. */
  state: z.enum(['invited', 'connected', 'unreachable', 'revoked']),
  /** Why the agent cannot connect, if the console knows. */
  problem: z.string().nullable(),
  /** What the agent cannot do because its release is older than the console's. */
  limitation: z.string().nullable(),
  lastSeen: timestamp.nullable(),
  hostName: z.string().nullable(),
  version: z.string().nullable(),
  folders: z.array(z.string()),
  stub: z.string().nullable(),
});
export type Agent = z.infer<typeof agent>;

/** The token is shown this once. */
const invitation = z.object({ name: z.string(), token: z.string(), expiresAt: timestamp, consoleUrl: z.string() });
export type AgentInvitation = z.infer<typeof invitation>;

const validMinutes = z.int().min(1).max(1440).default(60);

export const agentsRoutes = {
  'GET /agents': { summary: 'List the hosts that agents serve', access: 'viewer', response: listOf(agent) },
  'POST /agents': {
    summary: 'Add a host, and get the one-time token with which its agent joins',
    access: 'administrator',
    body: z.strictObject({ name, validMinutes }),
    response: invitation,
    status: 201,
  },
  'POST /agents/:agent/invitations': {
    summary: 'Get a new one-time token; the agent that joins with it replaces the present one',
    access: 'administrator',
    body: z.strictObject({ validMinutes }),
    response: invitation,
    status: 201,
  },
  'POST /agents/:agent/revocation': {
    summary: "End an agent's connection, and void its credential and token; its instances keep running",
    access: 'administrator',
    response: agent,
  },
  'DELETE /agents/:agent': { summary: 'Remove a host that no installation or broker uses', access: 'administrator' },
} satisfies RouteTable;
