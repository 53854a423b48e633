import type { Brokers } from '../brokers/brokers.ts';
import type { Inventory } from '../instances/inventory.ts';
import type { Monitor } from '../monitor/monitor.ts';
import type { Objects } from '../objects/objects.ts';
import type { Traffic } from './traffic.ts';

export interface BrokerOverviewServices {
  brokers: Brokers;
  objects: Objects;
  inventory: Inventory;
  monitor: Monitor;
  traffic: Traffic;
}
