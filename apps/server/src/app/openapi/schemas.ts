import { problem, routes } from '@exx/contract';
import { z } from 'zod';

const itemOf = <Item>(route: { response: { shape: { items: { element: Item } } } }) =>
  route.response.shape.items.element;

const instance = itemOf(routes['GET /instances']);

/** The schemas that become named components. Generated clients name their types after them. */
const NAMED_SCHEMAS: Record<string, z.ZodType> = {
  Agent: itemOf(routes['GET /agents']),
  Alert: itemOf(routes['GET /alerts']),
  AlertRule: itemOf(routes['GET /alert-rules']),
  ApiToken: itemOf(routes['GET /tokens']),
  AuditEntry: itemOf(routes['GET /audit']),
  Broker: itemOf(routes['GET /brokers']),
  BrokerService: itemOf(routes['GET /brokers/:broker/services']),
  Configuration: routes['GET /instances/:installation/:id/configuration/:type'].response,
  Explanation: problem.shape.explanation.unwrap(),
  History: routes['GET /brokers/:broker/history'].response,
  HistoryMark: itemOf(routes['GET /brokers/:broker/history/marks']),
  Installation: itemOf(routes['GET /installations']),
  Instance: instance,
  InstanceRef: instance.pick({ installation: true, id: true }),
  InstanceSetup: routes['GET /instances/:installation/:id/setup'].response,
  Job: routes['GET /jobs/:job'].response,
  MaintenanceWindow: itemOf(routes['GET /maintenance-windows']),
  Margin: instance.shape.margins.shape.activeWorkers,
  NotificationChannel: itemOf(routes['GET /notification-channels']),
  Problem: problem,
  Revision: itemOf(routes['GET /instances/:installation/:id/revisions']),
  Session: routes['GET /session'].response,
  User: itemOf(routes['GET /users']),
  Worker: itemOf(routes['GET /instances/:installation/:id/workers']),
};

type Direction = 'input' | 'output';

export function plainSchema(schema: z.ZodType, io: Direction) {
  const { $schema: _dialect, ...plain } = z.toJSONSchema(schema, {
    io,
    override({ jsonSchema }) {
      // Replies may gain fields.
      if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
      // This pattern and these bounds only restate the format or the type.
      if (jsonSchema.format === 'date-time') delete jsonSchema.pattern;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      // Many validators outside JavaScript cannot read a Unicode class.
      if (jsonSchema.pattern) jsonSchema.pattern = jsonSchema.pattern.replace('\\P{Cc}', '[^\\x00-\\x1f\\x7f-\\x9f]');
    },
  });
  return plain;
}

/** `schemaOf` writes a reference wherever a part equals one of the `components`. */
export function sharedSchemas() {
  const plain = Object.entries(NAMED_SCHEMAS).map(([name, schema]) => [name, plainSchema(schema, 'output')] as const);
  const names = new Map(plain.map(([name, schema]) => [JSON.stringify(schema), name]));
  const withRefs = (schema: object, ownName?: string): object =>
    JSON.parse(
      JSON.stringify(schema, (_key, part) => {
        const name = part?.type === 'object' && names.get(JSON.stringify(part));
        return name && name !== ownName ? { $ref: `#/components/schemas/${name}` } : part;
      }),
    );
  return {
    components: Object.fromEntries(plain.map(([name, schema]) => [name, withRefs(schema, name)])),
    schemaOf: (schema: z.ZodType, io: Direction) => withRefs(plainSchema(schema, io)),
  };
}

export type SchemaOf = ReturnType<typeof sharedSchemas>['schemaOf'];
