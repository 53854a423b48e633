import type { RouteHandlers } from '../../platform/feature.ts';

type Reader = (call: object) => unknown;
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

async function resourceAt(handlers: RouteHandlers, path: string, call: { params: Record<string, unknown> }) {
  const readerOf = (at: string) => (handlers as Record<string, Reader | undefined>)[`GET ${at}`];
  const [, parent = '', last = ''] = /^(.*)\/(.*)$/.exec(path) ?? [];
  const directReader = readerOf(path);
  const found = await (directReader ?? readerOf(parent))?.({ ...call, query: {}, body: undefined });
  if (directReader || !last.startsWith(':') || !isRecord(found) || !Array.isArray(found.items)) return found;
  const wanted = call.params[last.slice(1)];
  return found.items.find((item) => [item.id, item.name, item.rule].map(String).includes(String(wanted)));
}

/** Reads the current values of the fields that a PUT or PATCH names, by calling the matching GET as the same caller. */
export async function readCurrentValues(
  handlers: RouteHandlers,
  key: string,
  call: { params: Record<string, unknown>; body: unknown },
): Promise<Record<string, unknown> | undefined> {
  const [method, path = ''] = key.split(' ');
  // Config files have their own diff.
  if (!/^(PUT|PATCH)$/.test(method ?? '') || /\/configuration\//.test(path) || !isRecord(call.body)) return undefined;
  const resource = await resourceAt(handlers, path, call).catch(() => undefined);
  if (!isRecord(resource)) return undefined;
  const state = { ...resource, ...(isRecord(resource.settings) && resource.settings) };
  return structuredClone(Object.fromEntries(Object.keys(call.body).map((name) => [name, state[name]])));
}
