import type { Logger } from 'pino';
import type { Revisions } from '../../configuration/revision-log/revisions.ts';
import type { Traffic } from '../../estate/broker-overview/traffic.ts';
import type { Brokers } from '../../estate/brokers/brokers.ts';
import type { Installations } from '../../estate/installations/installations.ts';
import type { Inventory } from '../../estate/instances/inventory.ts';
import type { Monitor } from '../../estate/monitor/monitor.ts';
import type { SafeLogReader } from '../../operations/logs/safe-log-reader.ts';
import type { Alerts } from '../alerts/alerts.ts';
import type { History } from '../history/history.ts';

export interface DiagnosisServices {
  brokers: Brokers;
  installations: Installations;
  inventory: Inventory;
  monitor: Monitor;
  logReader: SafeLogReader;
  log: Logger;
  traffic: Traffic;
  alerts: Alerts;
  history: History;
  revisions: Revisions;
}
