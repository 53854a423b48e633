import { ApiError, type ApiProblem, type Client, createClient, type RouteKey, routePath } from '@exx/contract';
import { ExitError, exitCodes } from './exit.ts';

export interface ConsoleConnection {
  /** The console's address, with its path prefix and without a trailing slash. */
  url: string;
  token: string;
  api: Client;
  /** The bytes of a route that answers with a file, as they arrive. */
  download(key: RouteKey, request?: Parameters<typeof routePath>[1]): Promise<AsyncIterable<Uint8Array>>;
}

function consoleUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // The message does not quote the URL, which may hold a password.
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new Error('EXXC_URL must look like http://127.0.0.1:8090 or https://host/prefix, without user or password.');
  }
  return url.origin + url.pathname.replace(/\/+$/, '').replace(/\/api\/v1$/, '');
}

const transportError = (status: number, code: string, detail: string) =>
  new ApiError({ type: 'about:blank', title: 'No answer from the console', status, code, detail });

/** Creates a client for the console that EXXC_URL and EXXC_TOKEN name, without sending anything yet. */
export function connect(env: NodeJS.ProcessEnv = process.env): ConsoleConnection {
  const url = consoleUrl(env.EXXC_URL?.trim() || 'http://127.0.0.1:8090');
  const token = env.EXXC_TOKEN?.trim();
  if (!token) {
    throw new Error("Set EXXC_TOKEN to an API token. The first one is in admin.token in the console's data folder.");
  }
  if (!/^[!-~]+$/.test(token)) throw new Error('EXXC_TOKEN holds spaces or other characters that no token has.');

  const client = createClient({ url, token });
  const api = ((...call: Parameters<Client>) =>
    client(...call).catch((error: unknown) => {
      if (!(error instanceof SyntaxError)) throw error;
      throw transportError(0, 'gateway', `What answers at ${url} is not the console's API.`);
    })) as Client;

  async function* chunks(response: Response) {
    try {
      yield* response.body ?? [];
    } catch {
      throw new ExitError(exitCodes.failed, 'The download broke off before its end.');
    }
  }

  const download: ConsoleConnection['download'] = async (key, request) => {
    const headers = { authorization: `Bearer ${token}` };
    const response = await fetch(url + routePath(key, request), { headers }).catch(() => {
      throw transportError(0, 'unreachable', `The console at ${url} cannot be reached.`);
    });
    if (response.ok) return chunks(response);
    if (response.headers.get('content-type')?.startsWith('application/problem+json')) {
      throw new ApiError((await response.json()) as ApiProblem);
    }
    throw transportError(response.status, 'gateway', `Something before the console answered ${response.status}.`);
  };
  return { url, token, api, download };
}
