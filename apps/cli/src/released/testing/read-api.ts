import type { Surface, SurfaceEntry } from './compare-surfaces.ts';
import { type Fields, type JsonSchema, mapValues, shapeOf } from './shape.ts';

type Content = Record<string, { schema?: JsonSchema }>;

interface Operation {
  parameters?: { name: string; in: string; required?: boolean; schema: JsonSchema }[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<string, { content?: Content }>;
}

interface SocketEvent {
  name: string;
  sender: 'client' | 'server';
  payload: JsonSchema;
  reply?: JsonSchema;
}

export interface OpenApi {
  servers: { url: string }[];
  paths: Record<string, Record<string, Operation> & { servers?: { url: string }[] }>;
  components: { schemas: Record<string, JsonSchema> };
  'x-socket-io': { events: SocketEvent[] };
}

function routeOf({ parameters = [], requestBody, responses }: Operation): SurfaceEntry {
  const takes: Fields = {};
  for (const { name, required, schema } of parameters.filter((each) => each.in === 'query')) {
    takes[`query.${name}${required ? '' : '?'}`] = shapeOf(schema);
  }
  if (requestBody)
    takes[requestBody.required ? 'body' : 'body?'] = shapeOf(requestBody.content['application/json']?.schema);
  const gives: Fields = {};
  for (const [status, { content = {} }] of Object.entries(responses)) {
    const [type, { schema }] = Object.entries(content)[0] ?? ['nothing', {}];
    // Every route has the same problem reply, which is recorded once.
    if (status !== 'default') gives[`reply ${status}`] = schema ? shapeOf(schema) : type;
  }
  return { ...(Object.keys(takes).length > 0 && { takes }), gives };
}

const eventOf = ({ sender, payload, reply }: SocketEvent): SurfaceEntry =>
  sender === 'server'
    ? { gives: { payload: shapeOf(payload) } }
    : { takes: { payload: shapeOf(payload) }, gives: { reply: shapeOf(reply) } };

/** The routes and socket events in a console's `openapi.json`. */
export function readApi(document: OpenApi): Surface {
  const entries: Surface['entries'] = { 'error reply': { gives: { problem: '@Problem' } } };
  for (const [path, { servers = document.servers, ...operations }] of Object.entries(document.paths)) {
    const prefix = servers[0]?.url.replace(/\/$/, '');
    for (const [method, operation] of Object.entries(operations)) {
      entries[`route ${method.toUpperCase()} ${prefix}${path}`] = routeOf(operation);
    }
  }
  for (const event of document['x-socket-io'].events) entries[`${event.sender} event ${event.name}`] = eventOf(event);
  return { entries, shapes: mapValues(document.components.schemas, (schema) => shapeOf(schema)) };
}
