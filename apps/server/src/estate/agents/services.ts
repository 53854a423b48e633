import type { Logger } from 'pino';
import type { SiteAddress } from '../../platform/http/site-address.ts';
import type { Store } from '../../platform/store/store.ts';
import type { Brokers } from '../brokers/brokers.ts';
import type { Installations } from '../installations/installations.ts';

export interface AgentServices {
  brokers: Brokers;
  installations: Installations;
  site: SiteAddress;
  log: Logger;
  store: Store;
}
