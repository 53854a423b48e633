import { z } from 'zod';

export const role = z.enum(['viewer', 'operator', 'administrator']);
export type Role = z.infer<typeof role>;

/**
 * Where the caller must hold the role.
 * - `self`: nowhere; it concerns the caller's own account.
 * - `any`: in some installation; the handler shows or changes only what the caller's grants cover.
 * - `all`: in all installations.
 * - A function of `{params, query, body}`: in each installation that it returns, null standing for all.
 *
 * Without a scope: in the `installation` that the path or the event's payload names. If there is none, `any` for
 * the role viewer and `all` for the others.
 */
type Scope = 'self' | 'any' | 'all' | ((input: never) => (string | null)[]);

export interface Route {
  summary: string;
  /** The lowest role that may call it. */
  access: Role | 'public';
  scope?: Scope;
  query?: z.ZodObject;
  body?: z.ZodType;
  /** A route without a response schema answers 204, unless it is a download or text. */
  response?: z.ZodType;
  /** The media type of a reply that is a file, not JSON. */
  download?: string;
  /** The handler writes plain text. Unlike a download, reading it is not audited. */
  text?: true;
  status?: 201 | 202;
}

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** Routes are keyed by method and path below `/api/v1`, so a client needs only their types. */
export type RouteTable = Record<`${Method} /${string}`, Route>;

/** An event that a client sends; the server acknowledges it with `{data}` or `{problem}`. */
export interface ClientEvent {
  summary: string;
  access: Role;
  scope?: Scope;
  payload: z.ZodType;
  reply: z.ZodType;
}

export interface ServerEvent {
  summary: string;
  payload: z.ZodType;
}

export const listOf = <Item extends z.ZodType>(item: Item) => z.object({ items: z.array(item), total: z.int() });

/** Names appear in URLs, file names and command lines. */
export const name = z
  .string()
  .trim()
  .regex(
    /^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$/,
    'Use 1 to 64 letters, digits, dots, dashes or underscores, starting with a letter or digit.',
  );

export const filePath = z
  .string()
  .trim()
  .min(1, 'Enter a path.')
  .max(1024)
  .regex(/^\P{Cc}*$/u, 'A path cannot hold control characters.');

export const timestamp = z.iso.datetime();

export const nothing = z.object({});
