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
  /** The number of servers, including attach servers. */
  servers: z.int(),
});
export type ServerGroup = z.infer<typeof serverGroup>;

const ownership = z.object({
  /** The instance's process and how it was identified, or null while none is known. */
  process: z
    .object({
      /** The PID is null if only the status command says that the instance runs. */
      pid: z.int().nullable(),
      proof: z.enum(['launched', 'launcher', 'config-file', 'broker', 'guess']),
      explanation: z.string(),
    })
    .nullable(),
  /** The instance's servers at its broker and how they were identified, or null while it has none. */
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
  /**
   * Why the instance cannot be called stopped though no process is known. It says what was seen and how to settle it.
   */
  doubt: z.string().nullable(),
  /** Whether a request to stop this observed instance must list keys of `workers.groups` in `servers`. */
  mustChoose: z.boolean(),
  /** A launcher to switch to, if a supervisor owns the process and the instance does not use that supervisor. */
  proposal: launcherProposal.nullable(),
});
export type OwnershipReport = z.infer<typeof ownership>;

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
