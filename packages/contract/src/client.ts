import type { RequestOf, ResponseOf, RouteKey } from './api-types.ts';
import type { ApiProblem } from './problem.ts';

export class ApiError extends Error {
  readonly problem: ApiProblem;

  constructor(problem: ApiProblem) {
    super(problem.detail);
    this.name = 'ApiError';
    this.problem = problem;
  }
}

interface RequestParts {
  params?: Record<string, string>;
  query?: Record<string, unknown>;
  body?: unknown;
  signal?: AbortSignal;
}

type Page = { document?: { querySelector(selector: string): { content?: string } | null } };

/** The path prefix that the server wrote into the page, such as `/exx`. It is empty outside the browser. */
export const pagePrefix = (globalThis as Page).document?.querySelector('meta[name="exxc-prefix"]')?.content ?? '';

/**
 * The URL path of a route with its query string. In the browser it includes the prefix, so it can be used as a link.
 */
export function routePath(key: RouteKey, { params = {}, query = {} }: RequestParts = {}): string {
  const path = key.slice(key.indexOf(' ') + 1).replace(/:(\w+)/g, (_, name) => encodeURIComponent(params[name] ?? ''));
  const search = Object.entries(query)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${encodeURIComponent(String(value))}`)
    .join('&');
  return `${pagePrefix}/api/v1${path}${search && `?${search}`}`;
}

const transportProblem = (status: number, code: string, detail: string) =>
  new ApiError({ type: 'about:blank', title: 'No answer from the console', status, code, detail });

export type Client = <Key extends RouteKey>(
  key: Key,
  ...request: Record<never, never> extends RequestOf<Key> ? [RequestOf<Key>?] : [RequestOf<Key>]
) => Promise<ResponseOf<Key>>;

/**
 * Creates the typed client. It imports no schema, so that the browser does not load zod. Status 0 means unreachable.
 */
export function createClient({ url = '', token }: { url?: string; token?: string } = {}): Client {
  async function call(key: RouteKey, request: RequestParts = {}): Promise<unknown> {
    const response = await fetch(url.replace(/\/$/, '') + routePath(key, request), {
      method: key.slice(0, key.indexOf(' ')),
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(request.body !== undefined && { 'content-type': 'application/json' }),
      },
      body: request.body === undefined ? undefined : JSON.stringify(request.body),
      signal: request.signal,
    }).catch((error: unknown) => {
      if (request.signal?.aborted) throw error;
      throw transportProblem(0, 'unreachable', `The console${url && ` at ${url}`} cannot be reached.`);
    });
    if (response.ok) return response.status === 204 ? undefined : response.json();
    if (response.headers.get('content-type')?.startsWith('application/problem+json')) {
      throw new ApiError((await response.json()) as ApiProblem);
    }
    throw transportProblem(response.status, 'gateway', `Something before the console answered ${response.status}.`);
  }
  return call as Client;
}
