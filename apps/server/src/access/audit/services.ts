import type { Store } from '../../platform/store/store.ts';
import type { Users } from '../auth/users.ts';
import type { Audit } from './audit.ts';

export interface AuditServices {
  audit: Audit;
  store: Store;
  users: Users;
}
