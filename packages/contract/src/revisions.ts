import { z } from 'zod';
import { applyOptions, configTest } from './config.ts';
import { instance, sourceAndTarget } from './instances.ts';
import { job } from './jobs.ts';
import { filePath, listOf, name, type RouteTable, timestamp } from './route.ts';

const revision = z.object({
  /** Revisions are numbered from 1 for each instance. */
  number: z.int(),
  /** The config file, or null for KPI margins, which the console stores itself. */
  file: z.string().nullable(),
  source: z.enum(['adopted', 'created', 'saved', 'restored', 'rolled-back', 'outside']),
  /** Null for content that the console found and did not write. */
  author: z.string().nullable(),
  at: timestamp,
  comment: z.string().nullable(),
  /** The console ended during this save, and the file has changed again since: it may never have been written. */
  unconfirmed: z.boolean(),
});
export type Revision = z.infer<typeof revision>;

const comparedSide = z.object({
  /** The value with secrets masked, or null if there is none. */
  value: z.string().nullable(),
  /** True if the file does not set the value. */
  isDefault: z.boolean(),
});
const comparedValue = z.object({
  key: z.string(),
  secret: z.boolean(),
  differs: z.boolean(),
  left: comparedSide,
  right: comparedSide,
});
export type ComparedValue = z.infer<typeof comparedValue>;

/** The values that a clone may need of its own. Null keeps the value of the original. */
const cloneOverrides = z.object({
  adminPort: z.int().min(1).max(65535).nullable(),
  logFile: filePath.nullable(),
  userId: z.string().trim().min(1).max(32).nullable(),
});

/** The console proposes a value for each field that the request leaves out. */
const cloneRequest = z.strictObject({
  name: z.string().trim().max(256),
  installation: name.optional(),
  ...cloneOverrides.partial().shape,
});
export type CloneRequest = z.infer<typeof cloneRequest>;

const clonePlan = cloneOverrides.extend({
  errors: z.array(z.object({ field: z.string(), message: z.string() })),
  configFile: z.string(),
  startScript: z.string().nullable(),
  /** What to look at before the copy is started. */
  notes: z.array(z.string()),
});
export type ClonePlan = z.infer<typeof clonePlan>;

const instanceKey = z
  .string()
  .max(200)
  .regex(/^[^/]+\/[^/]+$/, 'Use the form INSTALLATION/ID.');

export const revisionsRoutes = {
  'GET /instances/:installation/:id/revisions': {
    summary: "List an instance's revisions, newest first; `before` is a revision number",
    access: 'viewer',
    query: z.object({
      before: z.coerce.number().int().min(1).optional(),
      limit: z.coerce.number().int().min(1).max(500).default(50),
    }),
    response: listOf(revision).extend({
      /** The newest revision of the file, and that of the margins. */
      current: z.array(z.int()),
      /** The revision that the running process started with. */
      running: z.int().nullable(),
    }),
  },
  'GET /instances/:installation/:id/revisions/:revision': {
    summary: 'Read a revision, with secrets masked',
    access: 'viewer',
    response: revision.extend({ text: z.string(), encoding: z.string() }),
  },
  'GET /instances/:installation/:id/revisions/:revision/diff': {
    summary: 'The changes that lead to a revision `from` another, by default from the one before it',
    access: 'viewer',
    query: z.object({ from: z.coerce.number().int().min(1).optional() }),
    response: configTest.pick({ diff: true, omittedDiffLines: true }).extend({
      /** The revision that the diff starts from, or null for the first revision. */
      from: z.int().nullable(),
      /** This is false even for an empty diff if the encoding, line ends or sequence numbers differ. */
      identical: z.boolean(),
    }),
  },
  'POST /instances/:installation/:id/revisions/:revision/restore-tests': {
    summary: 'Check the restoring of a revision and get its diff, without saving',
    access: 'operator',
    response: configTest.extend({ version: z.string(), identical: z.boolean() }),
  },
  'POST /instances/:installation/:id/revisions/:revision/restores': {
    summary: "Save a revision's bytes as the newest revision; `version` comes from the test",
    access: 'operator',
    body: applyOptions.extend({ version: z.string().max(64) }),
    response: z.object({ job: job.nullable() }),
  },
  'GET /instances/:installation/:id/pending-changes': {
    summary: 'The saved values (right) that differ from those of the running process (left)',
    access: 'viewer',
    response: listOf(comparedValue),
  },
  'GET /instance-comparison': {
    summary: "Compare two instances' saved values, with defaults applied; `left` and `right` are INSTALLATION/ID",
    access: 'viewer',
    scope: ({ query }: { query: { left: string; right: string } }) =>
      [query.left, query.right].map((key) => key.slice(0, key.indexOf('/'))),
    query: z.object({ left: instanceKey, right: instanceKey }),
    response: listOf(comparedValue),
  },
  'POST /instances/:installation/:id/clone-tests': {
    summary: 'Check a copy of an instance and say what it would get, without creating it',
    access: 'administrator',
    scope: sourceAndTarget,
    body: cloneRequest,
    response: clonePlan,
  },
  'POST /instances/:installation/:id/clones': {
    summary: 'Create a stopped copy of an instance',
    access: 'administrator',
    scope: sourceAndTarget,
    body: cloneRequest,
    response: instance,
    status: 201,
  },
} satisfies RouteTable;
