import type { Feature } from '../../platform/feature.ts';
import { AutoStarter } from './auto-starter.ts';
import type { AutoStartServices } from './services.ts';

export const autoStartFeature: Feature<AutoStartServices> = (services) => {
  const { inventory } = services;
  const starter = new AutoStarter(services);
  return {
    start: () => starter.start(),
    stop: () => starter.stop(),
    routes: {
      'GET /instances/:installation/:id/auto-start': ({ params }) => starter.state(inventory.get(params)),

      async 'PUT /instances/:installation/:id/auto-start'({ params, body }) {
        const instance = inventory.get(params);
        await starter.configure(instance, body);
        return starter.state(instance);
      },
    },
  };
};
