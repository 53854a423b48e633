import type { Logger } from 'pino';
import type { Installations } from '../../estate/installations/installations.ts';
import type { Inventory } from '../../estate/instances/inventory.ts';
import type { Jobs } from '../../estate/jobs/jobs.ts';
import type { Monitor } from '../../estate/monitor/monitor.ts';
import type { Ownership } from '../../estate/ownership/ownership.ts';
import type { Surveys } from '../../estate/ownership/surveys.ts';
import type { Timeouts } from '../../platform/timeouts.ts';
import type { SafeLogReader } from '../logs/safe-log-reader.ts';

export interface LifecycleServices {
  installations: Installations;
  inventory: Inventory;
  surveys: Surveys;
  monitor: Monitor;
  ownership: Ownership;
  jobs: Jobs;
  logReader: SafeLogReader;
  timeouts: Timeouts;
  log: Logger;
}
