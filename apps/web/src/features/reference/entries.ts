export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  const?: unknown;
  enum?: unknown[];
  default?: unknown;
  minimum?: number;
  maximum?: number;
  maxLength?: number;
  maxItems?: number;
  pattern?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema | boolean;
  prefixItems?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
}

type Content = Record<string, { schema?: Schema }>;
type Servers = [{ url: string }];

interface Operation {
  operationId: string;
  tags: [string];
  summary: string;
  description: string;
  'x-role': string;
  parameters: { name: string; in: string; required: boolean; description?: string; schema: Schema }[];
  requestBody?: { content: Content };
  responses: Record<string, { description: string; content?: Content }>;
}

interface SocketEvent {
  name: string;
  sender: 'client' | 'server';
  summary: string;
  description?: string;
  payload: Schema;
  reply?: Schema;
}

export interface ApiDocument {
  servers: Servers;
  tags: { name: string }[];
  paths: Record<string, { servers?: Servers } & Partial<Record<(typeof METHODS)[number], Operation>>>;
  components: { schemas: Record<string, Schema> };
  'x-socket-io': { path: string; events: SocketEvent[] };
}

/** A route or an event, as the page shows it. */
export interface ReferenceEntry {
  anchor: string;
  group: string;
  verb: string;
  name: string;
  summary: string;
  access?: string;
  parts: { title: string; schema?: Schema }[];
  example: string;
}

const METHODS = ['get', 'post', 'put', 'patch', 'delete'] as const;
export const EVENTS = 'Socket events';

/** Builds the smallest value that fits the schema, with placeholders for strings. */
function exampleValue(schema: Schema, name: string): unknown {
  const [choice] = schema.anyOf ?? schema.oneOf ?? [];
  if (choice) return exampleValue(choice, name);
  const given = schema.const ?? schema.default ?? schema.enum?.[0];
  if (given !== undefined) return given;
  const { properties = {}, required = [] } = schema;
  const type = [schema.type].flat()[0] ?? 'object';
  if (type === 'object')
    return Object.fromEntries(required.map((key) => [key, exampleValue(properties[key] ?? {}, key)]));
  if (type === 'string') return name.toUpperCase();
  return type === 'array' ? [] : type === 'boolean' ? false : (schema.minimum ?? 1);
}

function curl(verb: string, url: string, { parameters, requestBody, responses, 'x-role': role }: Operation): string {
  const query = parameters
    .filter((one) => one.in === 'query' && one.required)
    .map(({ name, schema }) => `${name}=${exampleValue(schema, name)}`);
  const address = url.replace(/\{(\w+)\}/g, (_all, name: string) => name.toUpperCase());
  const body = requestBody?.content['application/json']?.schema;
  return [
    `curl ${verb === 'GET' ? '' : `-X ${verb} `}'${address}${query.length ? `?${query.join('&')}` : ''}'`,
    role !== 'public' && '-H "Authorization: Bearer $EXXC_TOKEN"',
    body && `-H 'Content-Type: application/json' -d '${JSON.stringify(exampleValue(body, 'body'))}'`,
    responses[200] && 'headers' in responses[200] && '-OJ',
  ]
    .filter(Boolean)
    .join(' \\\n  ');
}

function operationParts({ parameters, requestBody, responses }: Operation): ReferenceEntry['parts'] {
  const places = Object.entries({ path: 'Path', query: 'Query' }).flatMap(([place, title]) => {
    const own = parameters.filter((one) => one.in === place);
    const properties = Object.fromEntries(
      own.map((one) => [one.name, { description: one.description, ...one.schema }]),
    );
    const required = own.flatMap((one) => (one.required ? one.name : []));
    return own.length ? { title, schema: { type: 'object', properties, required } } : [];
  });
  const body = Object.values(requestBody?.content ?? {}).map(({ schema }) => ({ title: 'Body', schema }));
  const replies = Object.entries(responses).map(([status, { description, content = {} }]) => {
    const [type, { schema } = { schema: undefined }] = Object.entries(content)[0] ?? [];
    const title = `${status === 'default' ? 'Otherwise' : `Reply ${status}`}: ${description}`;
    return { title: type && !schema ? `${title} (${type})` : title, schema };
  });
  return [...places, ...body, ...replies];
}

function eventEntry({ name, sender, summary, description, payload, reply }: SocketEvent): ReferenceEntry {
  return {
    anchor: `event-${name.replace(':', '-')}`,
    group: EVENTS,
    verb: sender === 'client' ? 'EMIT' : 'ON',
    name,
    summary,
    access: description,
    parts: [{ title: 'Payload', schema: payload }, ...(reply ? [{ title: 'Acknowledged data', schema: reply }] : [])],
    example: reply
      ? `const { data, problem } = await socket.emitWithAck('${name}', ${JSON.stringify(exampleValue(payload, 'payload'))});`
      : `socket.on('${name}', (payload) => console.log(payload));`,
  };
}

export function referenceEntries(api: ApiDocument, origin: string): ReferenceEntry[] {
  const routes = Object.entries(api.paths).flatMap(([path, item]) =>
    METHODS.flatMap((method) => {
      const operation = item[method];
      if (!operation) return [];
      const { operationId: anchor, tags, summary, description: access } = operation;
      const verb = method.toUpperCase();
      const base = (item.servers ?? api.servers)[0].url.replace(/\/$/, '');
      const example = curl(verb, origin + base + path, operation);
      return { anchor, group: tags[0], verb, name: path, summary, access, parts: operationParts(operation), example };
    }),
  );
  return [...routes, ...api['x-socket-io'].events.map(eventEntry)];
}
