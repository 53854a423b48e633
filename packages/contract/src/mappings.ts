import { z } from 'zod';
import { instanceRef } from './instances.ts';
import { listOf, type RouteTable, timestamp } from './route.ts';

/** The creation time as the file has it: `YYYY-MM-DD HH:MM:SS.T`, without a time zone. */
const created = z.string().nullable();
/** SHA-256 in hex; null stands for no file. */
const digest = z
  .string()
  .regex(/^[0-9a-f]{64}$/, 'Use the digest that the plan gave.')
  .nullable();

const mappingLine = z.object({ line: z.int(), created, problem: z.string().nullable() });
export type MappingLine = z.infer<typeof mappingLine>;

const mappingFile = z.object({
  name: z.string(),
  size: z.int(),
  modifiedAt: timestamp,
  /** The digest is null if the file could not be read. */
  digest,
  encoding: z.string().nullable(),
  newest: created,
  lines: z.array(mappingLine),
  /** A problem of the file as a whole. Each line has its own too. */
  problem: z.string().nullable(),
});
export type MappingFile = z.infer<typeof mappingFile>;

const mappingFolder = listOf(mappingFile).extend({
  state: z.enum(['ready', 'missing', 'unset', 'unsupported', 'unreadable']),
  folder: z.string().nullable(),
  /** Why the state is not `ready`, and what to do. */
  message: z.string().nullable(),
  warnings: z.array(z.string()),
  /** The folder has more files than are listed. */
  truncated: z.boolean(),
});
export type MappingFolder = z.infer<typeof mappingFolder>;

/** How a file compares with the deployed one. `equivalent` means that the lines are the same but the bytes differ. */
const verdict = z.enum(['same', 'equivalent', 'newer', 'older', 'mixed', 'different', 'added', 'removed', 'unknown']);
export type MappingVerdict = z.infer<typeof verdict>;

const comparedLine = z.object({ verdict, given: mappingLine.nullable(), deployed: mappingLine.nullable() });
export type ComparedMappingLine = z.infer<typeof comparedLine>;

const fileName = z
  .string()
  .max(128)
  .regex(
    /^(?!(con|prn|aux|nul|com\d|lpt\d)\.)[\p{L}\p{N}_$#@][\p{L}\p{M}\p{N}_$#@ .+()-]*\.svm$/iu,
    'Use a plain file name that ends in .svm, without a folder.',
  );
const deploy = z.strictObject({ action: z.literal('deploy'), name: fileName, content: z.base64() });
const undeploy = z.strictObject({ action: z.literal('undeploy'), name: fileName });
const undo = z.strictObject({ action: z.literal('undo'), revision: z.int().positive() });
const request = z.discriminatedUnion('action', [deploy, undeploy, undo]);
export type MappingRequest = z.infer<typeof request>;

const mappingPlan = z.object({
  name: z.string(),
  path: z.string(),
  /** The token to send back with the change. It identifies the path and the deployed content that the plan saw. */
  version: z.string(),
  verdict,
  lines: z.array(comparedLine),
  /** The change is refused if there are any problems. */
  problems: z.array(z.string()),
  warnings: z.array(z.string()),
  /** The change needs `allowOlder`. */
  goesBack: z.boolean(),
});
export type MappingPlan = z.infer<typeof mappingPlan>;

const mappingChange = z.object({
  revision: z.int(),
  action: z.enum(['deploy', 'undeploy', 'undo']),
  name: z.string(),
  path: z.string(),
  user: z.string(),
  at: timestamp,
  before: digest,
  after: digest,
  verdict,
  /** False if the console never learnt whether the file was written. */
  confirmed: z.boolean(),
});
export type MappingChange = z.infer<typeof mappingChange>;

const replica = instanceRef.extend({
  name: z.string(),
  /** Why the replica's files are not known. */
  problem: z.string().nullable(),
  /** How the replica's files compare with this instance's. */
  files: z.array(z.object({ name: z.string(), verdict, newest: created })),
});
export type MappingReplica = z.infer<typeof replica>;

const version = { version: z.string().max(128) };

export const mappingsRoutes = {
  'GET /instances/:installation/:id/mappings': {
    summary: "List an instance's server mapping files, with each line's creation timestamp",
    access: 'viewer',
    response: mappingFolder,
  },
  'GET /instances/:installation/:id/mapping-replicas': {
    summary: "Compare the mapping files of the service's other replicas with this instance's",
    access: 'viewer',
    response: listOf(replica),
  },
  'POST /instances/:installation/:id/mapping-plans': {
    summary: 'Compare a mapping file with the deployed one; shows the effect of a change, and changes nothing',
    access: 'viewer',
    body: request,
    response: mappingPlan,
  },
  'GET /instances/:installation/:id/mapping-changes': {
    summary: 'List the kept changes of mapping files, newest first',
    access: 'viewer',
    response: listOf(mappingChange),
  },
  'POST /instances/:installation/:id/mapping-changes': {
    summary: 'Change a mapping file; deploy, undeploy, or undo an earlier change',
    access: 'operator',
    body: z.discriminatedUnion('action', [
      deploy.extend({ ...version, allowOlder: z.boolean().optional() }),
      undeploy.extend(version),
      undo.extend(version),
    ]),
    response: mappingChange,
    status: 201,
  },
} satisfies RouteTable;
