import type { InstanceRef, Job } from '@exx/contract';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { rollingRestart } from './rolling-restart.ts';
import { supervise } from './supervision.ts';

export const lifecycle: Feature = async (services) => {
  const { inventory, lifecycle, jobs } = services;
  // An unknown instance refuses the whole request before anything is done.
  const entriesOf = (refs: InstanceRef[]) => [...new Set(refs.map((ref) => inventory.get(ref)))];
  return {
    routes: {
      'POST /instances/:installation/:id/lifecycle': ({ params, body: { action, ...options }, caller }) =>
        lifecycle.request(inventory.get(params), action, caller.user, options),

      async 'POST /lifecycle'({ body: { action, instances, ...options }, caller: { user } }) {
        const begun: Job[] = [];
        const entries = entriesOf(instances);
        await lifecycle.requireConfirmation(entries, action, options);
        for (const entry of entries) {
          const refuse = (error: unknown) => jobs.refuse({ action, instance: entry.ref, user }, error);
          begun.push(await lifecycle.request(entry, action, user, options).catch(refuse));
        }
        return list(begun);
      },

      'POST /rolling-restarts': async ({ body, caller }) =>
        list(await rollingRestart(services, entriesOf(body.instances), caller.user)),
    },
    close: await supervise(services),
  };
};
