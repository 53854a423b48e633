import { z } from 'zod';
import { listOf, name, type RouteTable, role, timestamp } from './route.ts';

export const grants = z
  .array(z.strictObject({ installation: name.nullable(), role }))
  .max(500)
  .refine(
    (all) => new Set(all.map(({ installation }) => installation)).size === all.length,
    'Give one role for each installation.',
  );

const session = z.object({
  user: z.string(),
  grants,
  hasPassword: z.boolean(),
  /** The OpenID Connect provider that signed this user in. Null for a local user. */
  issuer: z.string().nullable(),
});
export type Session = z.infer<typeof session>;

export const apiToken = z.object({
  id: z.int(),
  name: z.string(),
  user: z.string(),
  createdAt: timestamp,
  expiresAt: timestamp.nullable(),
  /** The last use is recorded to the minute. */
  lastUsedAt: timestamp.nullable(),
});
export type ApiToken = z.infer<typeof apiToken>;

const password = z.string().max(1024);
export const newPassword = password.min(10, 'Use at least 10 characters.');

export const authRoutes = {
  'POST /session': {
    summary: 'Sign in with a password or a one-time link',
    access: 'public',
    body: z.union([z.strictObject({ user: z.string().max(64), password }), z.strictObject({ link: password })]),
    response: session,
  },
  'GET /session': { summary: 'Who is signed in', access: 'viewer', scope: 'self', response: session },
  'DELETE /session': { summary: 'Sign out', access: 'viewer', scope: 'self' },
  'PUT /session/password': {
    summary: 'Set or change your password, ending your other sessions',
    access: 'viewer',
    scope: 'self',
    body: z.strictObject({ current: password.optional(), password: newPassword }),
  },
  'GET /tokens': { summary: 'List your API tokens', access: 'viewer', scope: 'self', response: listOf(apiToken) },
  'POST /tokens': {
    summary: 'Create an API token; its secret is shown only this once',
    access: 'viewer',
    scope: 'self',
    body: z.strictObject({
      name,
      /**
       * Null means no expiry. A token never outlives the token that created it, nor 30 days for a single sign-on user.
       */
      expiresInDays: z.int().min(1).max(3650).nullable().default(null),
    }),
    response: apiToken.extend({ token: z.string() }),
    status: 201,
  },
  'DELETE /tokens/:token': { summary: 'Revoke an API token', access: 'viewer', scope: 'self' },
} satisfies RouteTable;
