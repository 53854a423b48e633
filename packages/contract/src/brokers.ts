import { z } from 'zod';
import { instanceRef } from './instances.ts';
import { filePath, listOf, name, type RouteTable, timestamp } from './route.ts';

const transport = z.enum(['stub', 'sandbox']);
const interval = z.int().min(250).max(3_600_000);

export const connection = z.strictObject({
  brokerId: z
    .string()
    .trim()
    .min(1, 'Enter the broker ID, such as host:1971.')
    .max(256)
    .regex(/^[!-~]*$/, 'A broker ID holds no blanks or special characters.')
    .regex(/^[^?]*$/, 'Enter the part after "?" under SSL parameters, where it is kept secret.'),
  transport: transport.default('stub'),
  /** The host whose agent runs the stub. If it is absent, the console runs the stub itself. */
  agent: name.nullish(),
  /** If the path is absent, the stub is looked for on the system's library search path. */
  stubLibrary: filePath.nullish(),
  user: z.string().trim().min(1).max(32).default('EXXC'),
  /** An absent secret keeps its stored value, and null removes it. */
  password: z.string().max(1024).nullish(),
  sslParameters: z.string().max(4096).nullish(),
});
export type BrokerConnection = z.infer<typeof connection>;

const brokerSettings = connection.extend({
  pollWatchedMs: interval.default(1000),
  pollIdleMs: interval.default(10_000),
});
export type BrokerSettings = z.infer<typeof brokerSettings>;

export const broker = z.object({
  name: z.string(),
  brokerId: z.string(),
  transport,
  agent: z.string().nullable(),
  stubLibrary: z.string().nullable(),
  user: z.string(),
  hasPassword: z.boolean(),
  hasSslParameters: z.boolean(),
  pollWatchedMs: z.int(),
  pollIdleMs: z.int(),
  sandbox: z.boolean(),
  /** The console sends no commands to a read-only broker. */
  readOnly: z.boolean(),
  /** `refused`: the credentials failed, and are not tried again until someone changes them or asks. */
  state: z.enum(['connecting', 'online', 'unreadable', 'refused']),
  error: z.object({ code: z.string().nullable(), message: z.string() }).nullable(),
  /** When the broker was last read, or null while that reading is current. */
  staleSince: timestamp.nullable(),
  version: z.string().nullable(),
  licenseExpiry: z.string().nullable(),
});
export type Broker = z.infer<typeof broker>;

const brokerService = z.object({
  address: z.string(),
  servers: z.int(),
  pending: z.int(),
  claimedBy: z.array(instanceRef),
  /** How many of its servers belong to no instance. */
  unclaimed: z.int(),
});
export type BrokerService = z.infer<typeof brokerService>;

export const brokerServices = listOf(brokerService).extend({ staleSince: timestamp.nullable() });
export type BrokerServices = z.infer<typeof brokerServices>;

export const brokerRoutes = {
  'GET /brokers': { summary: 'List brokers', access: 'viewer', response: listOf(broker) },
  'POST /brokers': {
    summary: 'Add a broker',
    access: 'administrator',
    body: brokerSettings.extend({ name }),
    response: broker,
    status: 201,
  },
  'GET /brokers/:broker': { summary: 'Get a broker', access: 'viewer', response: broker },
  'PUT /brokers/:broker': {
    summary: 'Change how a broker is reached',
    access: 'administrator',
    body: brokerSettings,
    response: broker,
  },
  'DELETE /brokers/:broker': { summary: 'Remove a broker from the console', access: 'administrator' },
  'POST /brokers/:broker/reconnect': {
    summary: 'Try the broker again now, also after refused credentials',
    access: 'operator',
    response: broker,
  },
  'GET /brokers/:broker/services': {
    summary: "List the broker's application services and the instances that claim them",
    access: 'viewer',
    response: brokerServices,
  },
} satisfies RouteTable;
