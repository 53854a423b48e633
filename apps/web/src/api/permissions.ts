import { hasRoleAtLeast, highestRole, type Role, type RouteKey, roleIn } from '@exx/contract';
import { useSession } from './session.ts';

/** The routes that need more than a viewer, filled in from the contract by the build. */
declare const ROUTE_ACCESS: Partial<Record<RouteKey, [role: Role, everywhere: boolean]>>;
const access = ROUTE_ACCESS;

/** An installation's name, null for all installations, or undefined for any one. */
export type InstallationScope = string | null | undefined;

/** Both functions say why the user may not do something, or null if the user may. */
export function usePermissionChecks() {
  const grants = useSession()?.grants ?? [];
  function roleDenial(role: Role, scope?: InstallationScope): string | null {
    if (hasRoleAtLeast(scope === undefined ? highestRole(grants) : roleIn(grants, scope), role)) return null;
    return `Needs the role ${role}${scope === undefined ? '' : ` in ${scope ?? 'all installations'}`}`;
  }
  function routeDenial(route: RouteKey, scope?: InstallationScope): string | null {
    const [role, everywhere] = access[route] ?? ['viewer', false];
    return roleDenial(role, everywhere ? null : scope);
  }
  return { roleDenial, routeDenial };
}

/** Why the user may not call the route, such as "Needs the role operator in local", or null if the user may. */
export const useDenial = (route: RouteKey, installation?: InstallationScope) =>
  usePermissionChecks().routeDenial(route, installation);
