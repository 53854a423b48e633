import type { Logger } from 'pino';
import type { Vault } from '../../platform/secrets/vault.ts';
import type { Store } from '../../platform/store/store.ts';
import type { Timeouts } from '../../platform/timeouts.ts';
import type { Alerts } from '../alerts/alerts.ts';

export interface NotificationServices {
  timeouts: Timeouts;
  log: Logger;
  store: Store;
  vault: Vault;
  alerts: Alerts;
}
