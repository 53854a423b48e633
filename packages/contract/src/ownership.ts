import { z } from 'zod';
import { launcherProposal } from './launchers.ts';
import { listOf, type RouteTable, timestamp } from './route.ts';

/** The servers at a broker that share a user ID, a host and a process or job. */
const serverGroup = z.object({
  /** Names the group in a request to stop. */
  key: z.string(),
  userId: z.string(),
  hostName: z.string(),
  /** The job ID on z/OS. Empty below CIS version 12. */
  processId: z.string(),
  /** Attach servers included. */
  servers: z.int(),
});
export type ServerGroup = z.infer<typeof serverGroup>;

const ownership = z.object({
  /** Null while no process is known. */
  process: z
    .object({
      /** Null if only its status command says that it runs. */
      pid: z.int().nullable(),
      proof: z.enum(['launched', 'launcher', 'config-file', 'broker', 'guess']),
      explanation: z.string(),
    })
    .nullable(),
  /** Null while it has no server at its broker. */
  workers: z
    .object({
      proof: z.enum(['process-id', 'vouched', 'guess']),
      explanation: z.string(),
      groups: z.array(serverGroup),
    })
    .nullable(),
  /** Servers of its service that belong to no instance. */
  unclaimed: z.array(serverGroup),
  /** Further processes that run with its config file. */
  duplicatePids: z.array(z.int()),
  /** Why it cannot be called stopped though no process is known: what was seen, and how to settle it. */
  doubt: z.string().nullable(),
  /** Stopping this observed instance needs `servers`: keys of `workers.groups`. */
  mustChoose: z.boolean(),
  /** Set where a supervisor owns the process and the instance does not use it as its launcher. */
  proposal: launcherProposal.nullable(),
});
export type Ownership = z.infer<typeof ownership>;

const deletedFile = z.object({
  id: z.int(),
  path: z.string(),
  /** The component id of the instance that it belonged to. */
  instance: z.string(),
  user: z.string(),
  deletedAt: timestamp,
});
export type DeletedFile = z.infer<typeof deletedFile>;

export const ownershipRoutes = {
  'GET /instances/:installation/:id/ownership': {
    summary: "How an instance's process and workers were identified, and whom a stop reaches",
    access: 'viewer',
    response: ownership,
  },
  'GET /installations/:installation/deleted-files': {
    summary: 'List the config files that were removed with their instances, newest first',
    access: 'administrator',
    response: listOf(deletedFile),
  },
  'POST /installations/:installation/deleted-files/:file/restoration': {
    summary: 'Put a deleted config file back; a file that is there by now is never overwritten',
    access: 'administrator',
    response: deletedFile,
  },
} satisfies RouteTable;
