import type { Brokers } from '../brokers/brokers.ts';
import type { Inventory } from '../instances/inventory.ts';
import type { Monitor } from '../monitor/monitor.ts';
import type { Objects } from './objects.ts';

export interface ObjectServices {
  brokers: Brokers;
  objects: Objects;
  inventory: Inventory;
  monitor: Monitor;
}
