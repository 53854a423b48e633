import { hasRoleAtLeast, highestRole, type Role, type Route, roleIn, routes } from '@exx/contract';
import type { Caller } from '../../platform/caller.ts';
import { Refusal } from '../../platform/errors/refusal.ts';

type Guarded = Pick<Route, 'scope'> & { access: Route['access'] };
type Input = { params?: object; query?: unknown; body?: unknown };

/** They set the folders that an installation may reach, so its own administrator must not call them. */
const ofTheConsole = new Set<Guarded>([
  routes['PATCH /installations/:installation'],
  routes['DELETE /installations/:installation'],
]);

function installationIn(value: unknown): string | undefined {
  const named = typeof value === 'object' && value !== null && 'installation' in value && value.installation;
  return typeof named === 'string' ? named : undefined;
}

/** Null stands for all installations; an empty list for any. */
function placesOf(guarded: Guarded, input: Input): (string | null)[] {
  const { scope, access } = guarded;
  if (scope === 'all' || ofTheConsole.has(guarded)) return [null];
  if (scope === 'any') return [];
  if (typeof scope === 'function') return (input.body ?? input.query) ? scope(input as never) : [];
  const named = installationIn('payload' in guarded ? input.body : input.params);
  if (named !== undefined) return [named];
  return access === 'viewer' ? [] : [null];
}

export const isAdministratorOf = ({ grants }: Caller, installation: string) =>
  roleIn(grants, installation) === 'administrator';

/** With null, the role is needed in all installations. */
export function requireRole({ grants }: Caller, needed: Role, installation: string | null): void {
  if (hasRoleAtLeast(roleIn(grants, installation), needed)) return;
  const place = installation === null ? 'all installations' : `the installation ${installation}`;
  throw new Refusal(403, 'forbidden', `This needs the role ${needed} in ${place}.`);
}

/**
 * Throws 401 or 403 unless the caller may use a route or event that is not public.
 *
 * For a route, call it twice: with `{params}` before the body is read, so that strangers cost nothing, and with
 * `{params, query, body}` after validation, which checks the installations that those name.
 * For an event, call it after validation, with the payload as `body`.
 */
export function authorise(caller: Caller | null, guarded: Guarded, input: Input = {}): asserts caller is Caller {
  if (!caller) throw new Refusal(401, 'unauthenticated', 'Sign in, or send a valid API token as a bearer token.');
  const { access, scope } = guarded;
  if (access === 'public' || scope === 'self') return;
  for (const place of placesOf(guarded, input)) requireRole(caller, access, place);
  if (!hasRoleAtLeast(highestRole(caller.grants), access)) {
    throw new Refusal(403, 'forbidden', `This needs the role ${access}.`);
  }
}
