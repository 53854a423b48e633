import type { Logger } from 'pino';
import type { SiteAddress } from '../../platform/http/site-address.ts';
import type { Vault } from '../../platform/secrets/vault.ts';
import type { Audit } from '../audit/audit.ts';
import type { Credentials } from '../auth/credentials.ts';
import type { Users } from '../auth/users.ts';

export interface SingleSignOnServices {
  oidcFile: string | undefined;
  site: SiteAddress;
  audit: Audit;
  log: Logger;
  vault: Vault;
  users: Users;
  credentials: Credentials;
}
