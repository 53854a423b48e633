import { z } from 'zod';
import { brokerServices } from './brokers.ts';
import { type ClientEvent, listOf, name, nothing, type RouteTable, type ServerEvent, timestamp } from './route.ts';

/**
 * A record keyed by CIS field name. Over the socket it also has derived values under lower-case keys, such as
 * `address`.
 */
const objectRecord = z.record(z.string(), z.union([z.string(), z.number()]));
export type ObjectRecord = z.infer<typeof objectRecord>;

const objectField = z.object({
  name: z.string(),
  label: z.string(),
  help: z.string(),
  group: z.string(),
  /** `id` is a name or number that is never grouped or translated; `time` is in Unix seconds. */
  kind: z.enum(['text', 'id', 'count', 'seconds', 'bytes', 'percent', 'time', 'code']),
  /** Words for coded values. */
  words: z.record(z.string(), z.string()).optional(),
});
export type ObjectField = z.infer<typeof objectField>;

const objectTypeInfo = z.object({
  type: z.string(),
  label: z.string(),
  /** Whether a broker has at most one record of this type. */
  single: z.boolean(),
  /** The default columns. The first names the record. */
  columns: z.array(z.string()),
  fields: z.array(objectField),
});
export type ObjectTypeInfo = z.infer<typeof objectTypeInfo>;

const objectStatus = z.object({
  /** Null until there are values to show. */
  readAt: timestamp.nullable(),
  stale: z.boolean(),
  /** With `unsupported` and `layout` there are no rows; with `unreadable` the last ones stay. */
  error: z
    .object({ kind: z.enum(['unsupported', 'layout', 'unreadable']), code: z.string().nullable(), message: z.string() })
    .nullable(),
  /** No published client confirms the layout, and no record has arrived yet whose size could be compared. */
  unconfirmed: z.boolean(),
  /** Matching records, including those beyond the row limit. */
  total: z.int(),
});
export type ObjectStatus = z.infer<typeof objectStatus>;

const objectChanges = z.object({
  /** The `id` of the watch. */
  id: z.string(),
  status: objectStatus,
  /** Whole records, by row key. */
  set: z.array(z.tuple([z.string(), objectRecord])),
  /** Only the fields that changed. */
  patched: z.array(z.tuple([z.string(), objectRecord])),
  removed: z.array(z.string()),
});
export type ObjectChanges = z.infer<typeof objectChanges>;

const watchId = z.strictObject({ id: z.string().min(1).max(64) });

const objectWatch = watchId.extend({
  broker: name,
  type: z.string().max(32),
  /** Fields that must have exactly these values. */
  where: z
    .record(z.string().max(64), z.string().max(256))
    .refine((fields) => Object.keys(fields).length <= 8, 'Name at most 8 fields.')
    .optional(),
  /** Text that some field must contain. */
  search: z.string().max(256).optional(),
});
export type ObjectWatch = z.infer<typeof objectWatch>;

const selector = (length: number) =>
  z.string().trim().min(1, 'It is empty.').max(length, `It is longer than ${length} characters.`).optional();

/** Keyed by the fields of the CIS information request. */
const objectQuery = z.strictObject({
  /** `true` reads from the broker now instead of using the last poll. Any selector does so too. */
  fresh: z.enum(['true', 'false']).optional(),
  'USER-ID': selector(32),
  'P-USER-ID': z
    .string()
    .regex(/^[\da-fA-F]{56}$/, 'Give 56 hexadecimal digits.')
    .optional(),
  TOKEN: selector(32),
  'SERVER-CLASS': selector(32),
  'SERVER-NAME': selector(32),
  SERVICE: selector(32),
  'CONV-ID': selector(16),
  'CONVERSATION-TYPE': z.coerce.number().int().min(1).max(2).optional(),
  UOWID: selector(16),
  UOWSTATUS: z.coerce.number().int().min(1).max(127).optional(),
  RECVUID: selector(32),
  RECVTOKEN: selector(32),
  RECVCLASS: selector(32),
  RECVSERVER: selector(32),
  RECVSERVICE: selector(32),
});
export type ObjectQuery = z.infer<typeof objectQuery>;

export const objectsRoutes = {
  'GET /object-types': {
    summary: 'Describe every CIS object type and its fields',
    access: 'viewer',
    response: listOf(objectTypeInfo),
  },
  'GET /brokers/:broker/objects/:type': {
    summary: 'List CIS objects of one type, keyed by CIS field name; with selectors or `fresh`, from a new reading',
    access: 'viewer',
    query: objectQuery,
    response: listOf(objectRecord).extend({ readAt: timestamp, stale: z.boolean() }),
  },
} satisfies RouteTable;

export const objectsClientEvents = {
  'objects:watch': {
    summary: 'Follow the objects of one type; the reply holds those known now. The caller chooses the `id`',
    access: 'viewer',
    payload: objectWatch,
    reply: objectChanges,
  },
  'objects:unwatch': { summary: 'End a watch of objects', access: 'viewer', payload: watchId, reply: nothing },
  'services:watch': {
    summary: "Follow a broker's application services and the instances that claim them",
    access: 'viewer',
    payload: watchId.extend({ broker: name }),
    reply: brokerServices,
  },
  'services:unwatch': { summary: 'End a watch of services', access: 'viewer', payload: watchId, reply: nothing },
} satisfies Record<string, ClientEvent>;

export const objectsServerEvents = {
  'objects:changed': { summary: 'What changed among watched objects', payload: objectChanges },
  'services:changed': { summary: 'The watched services', payload: brokerServices.extend({ id: z.string() }) },
} satisfies Record<string, ServerEvent>;
