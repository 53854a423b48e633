import type { Logger } from 'pino';
import type { SiteAddress } from '../../platform/http/site-address.ts';
import type { Vault } from '../../platform/secrets/vault.ts';
import type { Credentials } from './credentials.ts';
import type { Users } from './users.ts';

export interface AuthServices {
  site: SiteAddress;
  dataFolder: string;
  log: Logger;
  vault: Vault;
  users: Users;
  credentials: Credentials;
}
