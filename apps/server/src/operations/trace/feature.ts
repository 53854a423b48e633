import type { Feature } from '../../platform/feature.ts';
import { TraceStore } from './trace-store.ts';
import { Traces } from './traces.ts';

const SWEEP_MS = 500;

export const trace: Feature = async (services) => {
  const { inventory, store } = services;
  const rows = new TraceStore(store);
  await rows.load();
  const traces = new Traces(services, rows);
  const sweeps = setInterval(() => traces.sweep(), SWEEP_MS);

  return {
    routes: {
      'GET /instances/:installation/:id/trace': ({ params }) => traces.state(inventory.get(params)),

      async 'PUT /instances/:installation/:id/trace'({ params, body, caller }) {
        const entry = inventory.get(params);
        const job = await traces.set(entry, body, caller.user);
        return { ...traces.state(entry), job };
      },

      async 'DELETE /instances/:installation/:id/trace'({ params, caller }) {
        const entry = inventory.get(params);
        const job = await traces.end(entry, caller.user);
        return { ...traces.state(entry), job };
      },
    },
    close() {
      clearInterval(sweeps);
      return traces.settled();
    },
  };
};
