import { filterVisible, filterVisibleClaims, visibleInstallationsOf } from '../../access/auth/visible-installations.ts';
import type { Feature } from '../../platform/feature.ts';
import { cachedList, list } from '../../platform/http/list.ts';
import type { Brokers } from '../brokers/brokers.ts';
import type { Inventory } from '../instances/inventory.ts';
import { workersOf } from './instance-view.ts';
import type { Monitor } from './monitor.ts';
import { serviceList } from './service-list.ts';

interface MonitorServices {
  brokers: Brokers;
  inventory: Inventory;
  monitor: Monitor;
}

export const monitorFeature: Feature<MonitorServices> = ({ inventory, monitor, brokers }) => {
  return {
    routes: {
      'GET /instances'({ caller }) {
        for (const poller of brokers.all()) poller.markWatched();
        return cachedList(filterVisible(visibleInstallationsOf(caller), monitor.views()));
      },

      'GET /instances/:installation/:id': ({ params }) => monitor.watch(inventory.get(params)).view,

      'GET /instances/:installation/:id/workers'({ params }) {
        const { observation, view } = monitor.watch(inventory.get(params));
        return { ...list(workersOf(observation.servers)), staleSince: view.staleSince };
      },

      'GET /brokers/:broker/services'({ params, caller }) {
        const poller = brokers.get(params.broker);
        poller.markWatched();
        return filterVisibleClaims(visibleInstallationsOf(caller), serviceList(poller, monitor));
      },
    },
  };
};
