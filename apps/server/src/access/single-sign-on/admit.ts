import { type Grant, roleIn } from '@exx/contract';
import { Refusal } from '../../platform/errors/refusal.ts';
import type { Identity } from './provider.ts';
import type { SingleSignOnServices } from './services.ts';
import type { SingleSignOnSettings } from './settings.ts';

/** One grant for each installation that the groups name, with the highest role that they have there. */
export function grantsFor(mappings: SingleSignOnSettings['mappings'], groups: string[]): Grant[] {
  const held = mappings
    .filter(({ group }) => groups.includes(group))
    .map(({ installation = null, role }) => ({ installation, role }));
  const best = held.map(({ installation, role }) => [installation, roleIn(held, installation) ?? role] as const);
  return [...new Map(best)].map(([installation, role]) => ({ installation, role }));
}

/**
 * Resolves to the user's name in the console. A user who has lost every role also loses all sessions, links and tokens,
 * which would otherwise work again if a role came back.
 */
export async function admitUser(
  { users, credentials }: SingleSignOnServices,
  identity: Identity,
  grants: Grant[],
): Promise<string> {
  const { issuer, subject, name } = identity;
  try {
    return await users.signInExternal({ issuer, subject, name, grants });
  } catch (error) {
    if (error instanceof Refusal && grants.length === 0) await credentials.revokeAllOfExternalUser(issuer, subject);
    throw error;
  }
}
