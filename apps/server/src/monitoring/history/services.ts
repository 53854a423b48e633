import type { Logger } from 'pino';
import type { Revisions } from '../../configuration/revision-log/revisions.ts';
import type { Traffic } from '../../estate/broker-overview/traffic.ts';
import type { Brokers } from '../../estate/brokers/brokers.ts';
import type { Inventory } from '../../estate/instances/inventory.ts';
import type { Jobs } from '../../estate/jobs/jobs.ts';
import type { Monitor } from '../../estate/monitor/monitor.ts';
import type { Store } from '../../platform/store/store.ts';
import type { Alerts } from '../alerts/alerts.ts';
import type { History } from './history.ts';

export interface HistoryServices {
  brokers: Brokers;
  inventory: Inventory;
  monitor: Monitor;
  jobs: Jobs;
  revisions: Revisions;
  log: Logger;
  store: Store;
  traffic: Traffic;
  history: History;
  alerts: Alerts;
}
