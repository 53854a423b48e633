import { type BrokerServices, hasRoleAtLeast, type Role, roleIn } from '@exx/contract';
import type { Caller } from '../../platform/caller.ts';

/** The sorted names of the installations that a user may see, or null for all. */
export type VisibleInstallations = string[] | null;

export function visibleInstallationsOf(
  { grants }: Pick<Caller, 'grants'>,
  needed: Role = 'viewer',
): VisibleInstallations {
  if (hasRoleAtLeast(roleIn(grants, null), needed)) return null;
  return grants
    .flatMap(({ installation, role }) => (installation && hasRoleAtLeast(role, needed) ? installation : []))
    .sort();
}

export const isVisible = (visible: VisibleInstallations, installation: string) =>
  visible === null || visible.includes(installation);

export const filterVisible = <Item extends { installation: string }>(visible: VisibleInstallations, items: Item[]) =>
  visible === null ? items : items.filter(({ installation }) => visible.includes(installation));

/** Every user sees all of a broker's services, but only the visible ones among the instances that claim them. */
export const filterVisibleClaims = (visible: VisibleInstallations, services: BrokerServices): BrokerServices => ({
  ...services,
  items: services.items.map((service) => ({ ...service, claimedBy: filterVisible(visible, service.claimedBy) })),
});
