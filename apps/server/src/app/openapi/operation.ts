import { problem, type Route, type RouteKey } from '@exx/contract';
import { accessOf } from './access.ts';
import { plainSchema, type SchemaOf } from './schemas.ts';
import { tagOf } from './tags.ts';

const REDIRECTS: string[] = ['GET /session/provider/start', 'GET /session/provider/callback'] satisfies RouteKey[];

const PATH_PARAMETERS: Record<string, string> = {
  installation: "The installation's name, such as local",
  id: 'The component id, such as EntireXCore-RpcServerImsConnect-Payroll',
  broker: "The console's name for the broker, such as ETB001",
};

const header = (description: string) => ({ description, schema: { type: 'string' } });

function success(key: string, { response, download, text, status }: Route, schemaOf: SchemaOf) {
  if (REDIRECTS.includes(key)) return { 303: { description: 'A redirect', headers: { Location: header('Where to') } } };
  if (text) return { 200: { description: 'Text', content: { 'text/plain': {} } } };
  if (download) {
    const headers = { 'Content-Disposition': header("The file's name") };
    return { 200: { description: 'A file', headers, content: { [download]: {} } } };
  }
  if (!response) return { 204: { description: 'Done' } };
  const description = { 200: 'Success', 201: 'Created', 202: 'Accepted; the work goes on' }[status ?? 200];
  return {
    [status ?? 200]: { description, content: { 'application/json': { schema: schemaOf(response, 'output') } } },
  };
}

function parameters(path: string, { query }: Route) {
  const { properties = {}, required = [] } = query ? plainSchema(query, 'input') : {};
  return [
    ...[...path.matchAll(/:(\w+)/g)].map(([, name = '']) => ({
      name,
      in: 'path',
      required: true,
      description: PATH_PARAMETERS[name],
      schema: { type: 'string' },
    })),
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      in: 'query',
      required: required.includes(name),
      schema,
    })),
  ];
}

/** `GET /jobs/:job` is `getJobsByJob`. Only a final parameter is spelt out, as it tells an item from its list. */
const operationId = (key: string) =>
  key
    .toLowerCase()
    .replace(/:(\w+)$/, 'by-$1')
    .replace(/:\w+/g, '')
    .replace(/\W+(\w)/g, (_all, letter: string) => letter.toUpperCase());

export function operation(key: string, route: Route, schemaOf: SchemaOf) {
  const path = key.slice(key.indexOf('/'));
  return {
    operationId: operationId(key),
    tags: [tagOf(path)],
    summary: route.summary,
    ...accessOf(route, path.includes(':installation')),
    ...(route.access === 'public' && { security: [] }),
    parameters: parameters(path, route),
    requestBody: route.body && {
      required: !route.body.safeParse({}).success,
      content: { 'application/json': { schema: schemaOf(route.body, 'input') } },
    },
    responses: {
      ...success(key, route, schemaOf),
      default: {
        description: 'A problem (RFC 9457)',
        content: { 'application/problem+json': { schema: schemaOf(problem, 'output') } },
      },
    },
  };
}
