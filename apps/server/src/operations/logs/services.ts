import type { Logger } from 'pino';
import type { Installations } from '../../estate/installations/installations.ts';
import type { Inventory } from '../../estate/instances/inventory.ts';
import type { SafeLogReader } from './safe-log-reader.ts';

export interface LogServices {
  installations: Installations;
  inventory: Inventory;
  logReader: SafeLogReader;
  log: Logger;
}
