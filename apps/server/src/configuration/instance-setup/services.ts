import type { Brokers } from '../../estate/brokers/brokers.ts';
import type { Installations } from '../../estate/installations/installations.ts';
import type { Inventory } from '../../estate/instances/inventory.ts';
import type { Jobs } from '../../estate/jobs/jobs.ts';
import type { Monitor } from '../../estate/monitor/monitor.ts';
import type { Ownership } from '../../estate/ownership/ownership.ts';
import type { Surveys } from '../../estate/ownership/surveys.ts';
import type { Lifecycle } from '../../operations/lifecycle/lifecycle.ts';
import type { Vault } from '../../platform/secrets/vault.ts';
import type { Store } from '../../platform/store/store.ts';

export interface InstanceSetupServices {
  brokers: Brokers;
  installations: Installations;
  inventory: Inventory;
  surveys: Surveys;
  monitor: Monitor;
  ownership: Ownership;
  jobs: Jobs;
  store: Store;
  vault: Vault;
  lifecycle: Lifecycle;
}
