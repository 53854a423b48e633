import { join } from 'node:path';
import { routes } from '@exx/contract';
import { DATABASE_FILE, openStoreWithoutLock } from '../../platform/store/store.ts';
import { Credentials } from './credentials.ts';
import { Users } from './users.ts';

/**
 * Works on the database itself, whether or not a console runs on it. Enables the user and ends the user's sessions.
 * Resolves to the secret of a one-time link, which sign-in throttling does not hold up.
 */
export async function resetPassword(dataFolder: string, name: string, ask: () => Promise<string>): Promise<string> {
  const store = openStoreWithoutLock(join(dataFolder, DATABASE_FILE));
  try {
    const [users, credentials] = [new Users(store), new Credentials(store)];
    const user = await users.get(name);
    const { data, error } = routes['PUT /users/:user/password'].body.safeParse({ password: await ask() });
    if (!data) throw new Error(`The password was not changed. ${error.issues[0]?.message}`);
    await users.setPassword(user.name, data.password);
    await users.change(user.name, { disabled: false });
    await credentials.signOut(user.name);
    return (await credentials.issue('link', user.name)).secret;
  } finally {
    await store.destroy();
  }
}
