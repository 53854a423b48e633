import type { Audit } from '../../access/audit/audit.ts';
import type { Installations } from '../../estate/installations/installations.ts';
import type { Inventory } from '../../estate/instances/inventory.ts';
import type { Monitor } from '../../estate/monitor/monitor.ts';
import type { Vault } from '../../platform/secrets/vault.ts';
import type { Store } from '../../platform/store/store.ts';
import type { MappingChangeStore } from './mapping-change-store.ts';

export interface MappingFeatureServices {
  installations: Installations;
  inventory: Inventory;
  monitor: Monitor;
  audit: Audit;
  store: Store;
  vault: Vault;
}

/** The services as the feature passes them on, with its own store in place of the database. */
export interface MappingServices extends Omit<MappingFeatureServices, 'store'> {
  mappingChanges: MappingChangeStore;
}
