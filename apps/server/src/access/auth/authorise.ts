import { hasRoleAtLeast, highestRole, type Role, type Route, roleIn, routes } from '@exx/contract';
import type { Caller } from '../../platform/caller.ts';
import { Refusal } from '../../platform/errors/refusal.ts';

type AccessRule = Pick<Route, 'scope'> & { access: Route['access'] };
type Input = { params?: object; query?: unknown; body?: unknown };

/**
 * These routes set the folders that an installation may reach, so they need the role in all installations. The
 * installation's own administrator must not call them.
 */
const consoleWideRoutes = new Set<AccessRule>([
  routes['PATCH /installations/:installation'],
  routes['DELETE /installations/:installation'],
]);

function installationIn(value: unknown): string | undefined {
  const named = typeof value === 'object' && value !== null && 'installation' in value && value.installation;
  return typeof named === 'string' ? named : undefined;
}

/**
 * The installations in which the caller needs the role. Null stands for all of them; with an empty list, any one will
 * do.
 */
function requiredInstallations(rule: AccessRule, input: Input): (string | null)[] {
  const { scope, access } = rule;
  if (scope === 'all' || consoleWideRoutes.has(rule)) return [null];
  if (scope === 'any') return [];
  if (typeof scope === 'function') return (input.body ?? input.query) ? scope(input as never) : [];
  const named = installationIn('payload' in rule ? input.body : input.params);
  if (named !== undefined) return [named];
  return access === 'viewer' ? [] : [null];
}

export const isAdministratorOf = ({ grants }: Caller, installation: string) =>
  roleIn(grants, installation) === 'administrator';

/** Throws 403 unless the caller has the role in the installation. If `installation` is null, it is needed in all. */
export function requireRole({ grants }: Caller, needed: Role, installation: string | null): void {
  if (hasRoleAtLeast(roleIn(grants, installation), needed)) return;
  const place = installation === null ? 'all installations' : `the installation ${installation}`;
  throw new Refusal(403, 'forbidden', `This needs the role ${needed} in ${place}.`);
}

/**
 * Throws 401 or 403 unless the caller may use a route or event that is not public.
 *
 * For a route, call it twice: with `{params}` before the body is read, so that a caller without the role is refused
 * early, and with `{params, query, body}` after validation, to check the installations that those name.
 * For an event, call it after validation, with the payload as `body`.
 */
export function authorise(caller: Caller | null, rule: AccessRule, input: Input = {}): asserts caller is Caller {
  if (!caller) throw new Refusal(401, 'unauthenticated', 'Sign in, or send a valid API token as a bearer token.');
  const { access, scope } = rule;
  if (access === 'public' || scope === 'self') return;
  for (const place of requiredInstallations(rule, input)) requireRole(caller, access, place);
  if (!hasRoleAtLeast(highestRole(caller.grants), access)) {
    throw new Refusal(403, 'forbidden', `This needs the role ${access}.`);
  }
}
