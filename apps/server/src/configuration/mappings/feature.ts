import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { applyMappingChange } from './apply-change.ts';
import { listMappings } from './list-mappings.ts';
import { MappingChangeStore } from './mapping-change-store.ts';
import { planMappingChange } from './plan.ts';
import { compareReplicas } from './replicas.ts';
import type { MappingFeatureServices } from './services.ts';

export const mappingsFeature: Feature<MappingFeatureServices> = ({ store, ...shared }) => {
  const mappingChanges = new MappingChangeStore(store);
  const services = { ...shared, mappingChanges };
  const { inventory } = services;
  return {
    routes: {
      'GET /instances/:installation/:id/mappings': ({ params }) => listMappings(services, inventory.get(params)),

      'GET /instances/:installation/:id/mapping-replicas': async ({ params, caller }) =>
        list(await compareReplicas(services, inventory.get(params), caller)),

      'POST /instances/:installation/:id/mapping-plans': async ({ params, body }) =>
        (await planMappingChange(services, inventory.get(params), body)).plan,

      'GET /instances/:installation/:id/mapping-changes': async ({ params }) =>
        list(await mappingChanges.list(inventory.get(params).ref)),

      'POST /instances/:installation/:id/mapping-changes': ({ params, body, caller }) =>
        services.installations.withLock(params.installation, () =>
          applyMappingChange(services, inventory.get(params), body, caller.user),
        ),
    },
  };
};
