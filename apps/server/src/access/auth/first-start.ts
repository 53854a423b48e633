import { join } from 'node:path';
import { writePrivateFile } from '../../platform/secrets/private-file.ts';
import type { AuthServices } from './services.ts';
import { FIRST_USER } from './users.ts';

/** There is no default password: the first user gets in with the token file or a one-time link. */
export async function prepareFirstStart({ users, credentials, dataFolder }: AuthServices): Promise<void> {
  if (!(await users.isEmpty())) return;
  await users.create(FIRST_USER, [{ installation: null, role: 'administrator' }]);
  const { secret } = await credentials.issue('token', FIRST_USER, 'admin.token');
  writePrivateFile(join(dataFolder, 'admin.token'), `${secret}\n`);
}
