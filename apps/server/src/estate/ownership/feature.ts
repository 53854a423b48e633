import type { Feature } from '../../platform/feature.ts';
import type { Inventory } from '../instances/inventory.ts';
import type { Ownership } from './ownership.ts';
import { ownershipView } from './ownership-view.ts';

export const ownershipFeature: Feature<{ inventory: Inventory; ownership: Ownership }> = ({
  inventory,
  ownership,
}) => ({
  routes: {
    'GET /instances/:installation/:id/ownership'({ params }) {
      const instance = inventory.get(params);
      const observation = ownership.of(instance);
      observation.poller?.markWatched();
      return ownershipView(instance, observation);
    },
  },
});
