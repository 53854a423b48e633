import { type BrokerServices, hasRoleAtLeast, type Role, roleIn } from '@exx/contract';
import type { Caller } from '../../platform/caller.ts';

/** The installations that somebody may see, sorted. Null: all. */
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

/** A broker's services are common to all; the instances that claim them are not. */
export const filterVisibleClaims = (visible: VisibleInstallations, services: BrokerServices): BrokerServices => ({
  ...services,
  items: services.items.map((service) => ({ ...service, claimedBy: filterVisible(visible, service.claimedBy) })),
});
