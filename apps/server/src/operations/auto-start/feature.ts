import type { Feature } from '../../platform/feature.ts';
import { AutoStarter } from './auto-starter.ts';

export const autoStart: Feature = async (services) => {
  const { inventory } = services;
  const starter = new AutoStarter(services);
  await starter.open();
  return {
    routes: {
      'GET /instances/:installation/:id/auto-start': ({ params }) => starter.state(inventory.get(params)),

      async 'PUT /instances/:installation/:id/auto-start'({ params, body }) {
        const entry = inventory.get(params);
        await starter.configure(entry, body);
        return starter.state(entry);
      },
    },
    close: () => starter.close(),
  };
};
