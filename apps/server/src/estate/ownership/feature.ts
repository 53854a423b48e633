import type { Feature } from '../../platform/feature.ts';
import { ownershipView } from './ownership-view.ts';

export const ownership: Feature = ({ inventory, ownership }) => ({
  routes: {
    'GET /instances/:installation/:id/ownership'({ params }) {
      const entry = inventory.get(params);
      const observation = ownership.of(entry);
      observation.poller?.glance();
      return ownershipView(entry, observation);
    },
  },
});
