import type { Audit } from '../../access/audit/audit.ts';
import type { Installations } from '../../estate/installations/installations.ts';
import type { Inventory } from '../../estate/instances/inventory.ts';
import type { Monitor } from '../../estate/monitor/monitor.ts';
import type { Vault } from '../../platform/secrets/vault.ts';
import type { Store } from '../../platform/store/store.ts';

export interface MappingServices {
  installations: Installations;
  inventory: Inventory;
  monitor: Monitor;
  audit: Audit;
  store: Store;
  vault: Vault;
}
