import { filterVisibleClaims, visibleInstallationsOf } from '../../access/auth/visible-installations.ts';
import { Refusal } from '../../platform/errors/refusal.ts';
import type { Feature, ViewerSocket } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { serviceList } from '../monitor/service-list.ts';
import { describeType } from './describe.ts';
import { objectTypeOf, readableTypes } from './objects.ts';
import { readSelected } from './selection.ts';
import type { ObjectServices } from './services.ts';
import { ObjectViews } from './views.ts';

const MAX_WATCHES = 32;

export const objectsFeature: Feature<ObjectServices> = (services) => {
  const { objects, brokers, inventory, monitor } = services;
  const views = new ObjectViews(services);
  const watches = new WeakMap<ViewerSocket, Map<string, () => void>>();

  function unwatch({ id }: { id: string }, viewer: ViewerSocket) {
    watches.get(viewer)?.get(id)?.();
    watches.get(viewer)?.delete(id);
    return {};
  }

  /**
   * Ends any watch with this id and returns the viewer's watches, or throws if there are too many for a new one. All of
   * them end when the viewer disconnects.
   */
  function prepareWatch(id: string, viewer: ViewerSocket) {
    unwatch({ id }, viewer);
    const viewerWatches = watches.get(viewer) ?? new Map<string, () => void>();
    if (!watches.has(viewer)) {
      watches.set(viewer, viewerWatches);
      viewer.once('disconnect', () => {
        for (const stop of viewerWatches.values()) stop();
      });
    }
    if (viewerWatches.size < MAX_WATCHES) return viewerWatches;
    throw new Refusal(429, 'too-many-watches', `One connection can watch at most ${MAX_WATCHES} lists.`);
  }

  const inventoryListeners = new Set<() => void>();
  for (const event of ['changed', 'removed'] as const) {
    inventory.on(event, () => {
      for (const listener of inventoryListeners) listener();
    });
  }

  return {
    routes: {
      'GET /object-types': () => list(readableTypes.map(describeType)),
      async 'GET /brokers/:broker/objects/:type'({ params, query: { fresh, ...selection } }) {
        const type = objectTypeOf(params.type);
        const { items, at, stale } = await (fresh === 'true' || Object.keys(selection).length > 0
          ? readSelected(brokers.get(params.broker), type, selection)
          : objects.read(params.broker, type));
        return { ...list(items), readAt: new Date(at).toISOString(), stale };
      },
    },
    events: {
      'objects:watch'({ id, ...query }, viewer) {
        const viewerWatches = prepareWatch(id, viewer);
        const { known, leave } = views.join(query, (changes) => viewer.emit('objects:changed', { id, ...changes }));
        viewerWatches.set(id, leave);
        return { id, ...known };
      },
      'objects:unwatch': unwatch,

      'services:watch'({ id, broker }, viewer) {
        const viewerWatches = prepareWatch(id, viewer);
        const visible = visibleInstallationsOf(viewer.data.caller);
        const known = filterVisibleClaims(visible, serviceList(brokers.get(broker), monitor));
        let sent = JSON.stringify(known);
        function send() {
          const poller = brokers.find(broker);
          const current = poller
            ? filterVisibleClaims(visible, serviceList(poller, monitor))
            : { ...list([]), staleSince: null };
          const text = JSON.stringify(current);
          if (text !== sent) viewer.emit('services:changed', { id, ...current });
          sent = text;
        }
        const stop = objects.watch(broker, 'SERVICE', send);
        inventoryListeners.add(send);
        viewerWatches.set(id, () => {
          stop();
          inventoryListeners.delete(send);
        });
        return known;
      },
      'services:unwatch': unwatch,
    },
  };
};
