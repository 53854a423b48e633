import { atLeast, type BrokerServices, type Role, roleIn } from '@exx/contract';
import type { Caller } from './credentials.ts';

/** The installations that somebody may see, sorted. Null: all. */
export type Sight = string[] | null;

export function sightOf({ grants }: Pick<Caller, 'grants'>, needed: Role = 'viewer'): Sight {
  if (atLeast(roleIn(grants, null), needed)) return null;
  return grants.flatMap(({ installation, role }) => (installation && atLeast(role, needed) ? installation : [])).sort();
}

export const sees = (sight: Sight, installation: string) => sight === null || sight.includes(installation);

export const inSight = <Item extends { installation: string }>(sight: Sight, items: Item[]) =>
  sight === null ? items : items.filter(({ installation }) => sight.includes(installation));

/** A broker's services are common to all; the instances that claim them are not. */
export const claimsInSight = (sight: Sight, services: BrokerServices): BrokerServices => ({
  ...services,
  items: services.items.map((service) => ({ ...service, claimedBy: inSight(sight, service.claimedBy) })),
});
