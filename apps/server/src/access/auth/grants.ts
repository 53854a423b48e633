import { type Grant, highestRole } from '@exx/contract';
import { Refusal } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';

export const grantsOf = (store: Store, user: string): Promise<Grant[]> =>
  store
    .selectFrom('grants')
    .select(['installation', 'role'])
    .where('user', '=', user)
    .orderBy('installation')
    .execute();

/** Of several roles for one installation, the highest is kept. */
export async function replaceGrants(store: Store, user: string, grants: Grant[]): Promise<void> {
  await store.deleteFrom('grants').where('user', '=', user).execute();
  for (const installation of new Set(grants.map((grant) => grant.installation))) {
    const role = highestRole(grants.filter((grant) => grant.installation === installation));
    if (role) await store.insertInto('grants').values({ user, installation, role }).execute();
  }
}

/** Only local users count: a provider can take a role away, or be down. Call it inside a transaction. */
export async function keepAnAdministrator(store: Store, change: () => Promise<unknown>): Promise<void> {
  const administrators = store
    .selectFrom('users')
    .innerJoin('grants', 'grants.user', 'users.name')
    .select('name')
    .where('role', '=', 'administrator')
    .where('installation', 'is', null)
    .where('disabled', '=', 0)
    .where('issuer', 'is', null);
  const last = await administrators.executeTakeFirst();
  await change();
  if (last && !(await administrators.executeTakeFirst())) {
    const detail = `${last.name} is the last local administrator of all installations. Appoint another first.`;
    throw new Refusal(409, 'last-administrator', detail);
  }
}
