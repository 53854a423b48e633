import type { Poller } from '../brokers/poller.ts';
import type { Installations } from '../installations/installations.ts';
import type { InstanceState } from '../instances/instance-state.ts';
import type { Inventory } from '../instances/inventory.ts';
import type { Observation, Observer } from './observer.ts';
import type { Surveys } from './surveys.ts';

export interface OwnershipServices {
  installations: Installations;
  inventory: Inventory;
  surveys: Surveys;
  observer: Observer;
  /** Keeps each instance's latest observation. */
  monitor: {
    live(instance: InstanceState): { observation: Observation };
    pollerOf(instance: InstanceState): Poller | undefined;
  };
}
