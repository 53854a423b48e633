import type { Logger } from 'pino';
import type { Site } from '../../platform/http/site.ts';
import type { Vault } from '../../platform/secrets/vault.ts';
import type { Credentials } from './credentials.ts';
import type { Users } from './users.ts';

export interface AuthServices {
  site: Site;
  dataFolder: string;
  log: Logger;
  vault: Vault;
  users: Users;
  credentials: Credentials;
}
