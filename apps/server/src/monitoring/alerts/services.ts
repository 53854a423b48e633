import type { Logger } from 'pino';
import type { Traffic } from '../../estate/broker-overview/traffic.ts';
import type { Brokers } from '../../estate/brokers/brokers.ts';
import type { Installations } from '../../estate/installations/installations.ts';
import type { Inventory } from '../../estate/instances/inventory.ts';
import type { Jobs } from '../../estate/jobs/jobs.ts';
import type { Monitor } from '../../estate/monitor/monitor.ts';
import type { RequestedStops } from '../../operations/requested-stops/requested-stops.ts';
import type { Store } from '../../platform/store/store.ts';
import type { Timeouts } from '../../platform/timeouts.ts';
import type { Alerts } from './alerts.ts';

export interface AlertServices {
  brokers: Brokers;
  installations: Installations;
  inventory: Inventory;
  monitor: Monitor;
  jobs: Jobs;
  timeouts: Timeouts;
  log: Logger;
  store: Store;
  traffic: Traffic;
  alerts: Alerts;
  requestedStops: RequestedStops;
}
