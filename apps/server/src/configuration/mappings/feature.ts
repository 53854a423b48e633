import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { applyChange } from './apply-change.ts';
import { changesOf } from './history.ts';
import { listMappings } from './list-mappings.ts';
import { planChange } from './plan.ts';
import { compareReplicas } from './replicas.ts';
import type { MappingServices } from './services.ts';

export const mappingsFeature: Feature<MappingServices> = (services) => {
  const { inventory, store } = services;
  return {
    routes: {
      'GET /instances/:installation/:id/mappings': ({ params }) => listMappings(services, inventory.get(params)),

      'GET /instances/:installation/:id/mapping-replicas': async ({ params, caller }) =>
        list(await compareReplicas(services, inventory.get(params), caller)),

      'POST /instances/:installation/:id/mapping-plans': async ({ params, body }) =>
        (await planChange(services, inventory.get(params), body)).plan,

      'GET /instances/:installation/:id/mapping-changes': async ({ params }) =>
        list(await changesOf(store, inventory.get(params).ref)),

      'POST /instances/:installation/:id/mapping-changes': ({ params, body, caller }) =>
        services.installations.withLock(params.installation, () =>
          applyChange(services, inventory.get(params), body, caller.user),
        ),
    },
  };
};
