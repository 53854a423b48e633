import type { InstanceRef } from '@exx/contract';
import { inSight, sightOf } from '../../access/auth/sight.ts';
import type { Feature } from '../../platform/feature.ts';
import { list, steadyList } from '../../platform/http/list.ts';
import { adopt, move, observe } from '../../configuration/instance-setup/add-instance.ts';
import { deletedFiles, deleteInstance, restoreFile } from '../../configuration/instance-setup/delete-instance.ts';
import { workersOf } from './instance-view.ts';
import { changeSetup, setupOf } from '../../configuration/instance-setup/setup.ts';

export const instances: Feature = (services) => {
  const { inventory, monitor, brokers } = services;

  function glanceAt(ref: InstanceRef) {
    const live = monitor.live(inventory.get(ref));
    live.observation.poller?.glance();
    return live;
  }

  return {
    routes: {
      'GET /instances'({ caller }) {
        for (const poller of brokers.all()) poller.glance();
        return steadyList(inSight(sightOf(caller), monitor.views()));
      },

      'GET /instances/:installation/:id': ({ params }) => glanceAt(params).view,

      'GET /instances/:installation/:id/workers'({ params }) {
        const { observation, view } = glanceAt(params);
        return { ...list(workersOf(observation.servers)), staleSince: view.staleSince };
      },

      'GET /instances/:installation/:id/samples': ({ params }) => ({
        ...list(services.history.samples(glanceAt(params).view)),
        now: Date.now(),
      }),

      'GET /instances/:installation/:id/setup': ({ params }) => setupOf(inventory.get(params)),

      async 'PATCH /instances/:installation/:id/setup'({ params, body }) {
        const entry = inventory.get(params);
        await changeSetup(services, entry, body);
        return setupOf(entry);
      },

      'POST /instances/:installation/:id/move': async ({ params, body }) =>
        monitor.live(await move(services, inventory.get(params), body)).view,

      'DELETE /instances/:installation/:id': ({ params, query, caller }) =>
        deleteInstance(services, inventory.get(params), query.files, caller.user),

      'GET /installations/:installation/deleted-files': async ({ params }) =>
        list(await deletedFiles(services, params.installation)),

      'POST /installations/:installation/deleted-files/:file/restoration': ({ params }) =>
        restoreFile(services, params.installation, params.file),

      'POST /installations/:installation/adoptions': async ({ params, body }) =>
        monitor.live(await adopt(services, params.installation, body)).view,

      'POST /brokers/:broker/observations': async ({ params, body }) =>
        monitor.live(await observe(services, params.broker, body)).view,
    },
  };
};
