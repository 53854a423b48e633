import type { Role } from './route.ts';

/** A role in one installation or, if `installation` is null, in all present and future ones. */
export interface Grant {
  installation: string | null;
  role: Role;
}

const rank: Record<Role, number> = { viewer: 1, operator: 2, administrator: 3 };

export const hasRoleAtLeast = (held: Role | null, needed: Role) => held !== null && rank[held] >= rank[needed];

/** The highest role held in any installation. */
export const highestRole = (grants: readonly Grant[]) =>
  grants.reduce<Role | null>((best, { role }) => (hasRoleAtLeast(best, role) ? best : role), null);

/** The role held in an installation, or with null the role held in all of them. */
export const roleIn = (grants: readonly Grant[], installation: string | null) =>
  highestRole(grants.filter((grant) => grant.installation === null || grant.installation === installation));
