import type { InstanceRef } from '@exx/contract';
import { VisibilityRooms } from '../../access/auth/visibility-rooms.ts';
import { filterVisible, isVisible } from '../../access/auth/visible-installations.ts';
import type { Feature } from '../../platform/feature.ts';
import { instanceKey } from '../../platform/instance-key.ts';
import { brokerView } from '../brokers/broker-view.ts';
import type { Brokers } from '../brokers/brokers.ts';
import type { Inventory } from '../instances/inventory.ts';
import type { Jobs } from '../jobs/jobs.ts';
import { workersOf } from '../monitor/instance-view.ts';
import type { Monitor } from '../monitor/monitor.ts';

interface LiveFeedServices {
  brokers: Brokers;
  inventory: Inventory;
  monitor: Monitor;
  jobs: Jobs;
}

const ESTATE = 'estate';
const workersRoom = (ref: InstanceRef) => `workers ${instanceKey(ref)}`;

/** Streams the live state to those who watch it. Each change is encoded once, for the whole room. */
export const liveFeedFeature: Feature<LiveFeedServices> = ({ brokers, inventory, monitor, jobs }, sockets) => {
  const { adapter } = sockets.of('/');
  const watchedWorkers = new Map<string, { ref: InstanceRef; sent: string }>();
  const rooms = new VisibilityRooms(sockets);
  let sentBrokers = '';

  function sendWorkers(): void {
    for (const [room, watch] of watchedWorkers) {
      const instance = inventory.find(watch.ref);
      const workers = instance ? workersOf(monitor.live(instance).observation.servers) : [];
      const text = JSON.stringify(workers);
      if (text !== watch.sent) sockets.to(room).emit('workers:changed', { ...watch.ref, workers });
      watch.sent = text;
    }
  }

  adapter.on('create-room', (room) => room === ESTATE && brokers.setWatched(true));
  adapter.on('delete-room', (room) => (room === ESTATE ? brokers.setWatched(false) : watchedWorkers.delete(room)));

  monitor.on('changed', ({ at, ...all }) => {
    for (const [room, visible] of rooms.of(ESTATE)) {
      const visibleChanges = {
        added: filterVisible(visible, all.added),
        changed: filterVisible(visible, all.changed),
        removed: filterVisible(visible, all.removed),
      };
      const nothingVisible = visible !== null && Object.values(visibleChanges).every(({ length }) => length === 0);
      if (!nothingVisible) sockets.to(room).emit('instances:changed', { at, ...visibleChanges });
    }
  });
  jobs.on('changed', (job) => {
    for (const [room, visible] of rooms.of(ESTATE)) {
      if (isVisible(visible, job.instance.installation)) sockets.to(room).emit('job:changed', job);
    }
  });
  inventory.on('changed', sendWorkers);
  brokers.on('changed', (name) => {
    const views = brokers.all().map(brokerView);
    const text = JSON.stringify(views);
    if (text !== sentBrokers) sockets.to(ESTATE).emit('brokers:changed', views);
    sentBrokers = text;
    sendWorkers();
    for (const { ref } of watchedWorkers.values()) {
      const instance = inventory.find(ref);
      if (instance && monitor.pollerOf(instance)?.row.name === name) brokers.find(name)?.markWatched();
    }
  });

  return {
    events: {
      'estate:watch'(_, viewer) {
        void viewer.join(ESTATE);
        const instances = filterVisible(rooms.join(viewer, ESTATE), monitor.views());
        return { at: Date.now(), instances, brokers: brokers.all().map(brokerView) };
      },
      async 'estate:unwatch'(_, viewer) {
        await viewer.leave(ESTATE);
        return rooms.leave(viewer, ESTATE);
      },
      'workers:watch'(ref, viewer) {
        const { servers, poller } = monitor.live(inventory.get(ref)).observation;
        void viewer.join(workersRoom(ref));
        watchedWorkers.set(workersRoom(ref), { ref, sent: '' });
        poller?.markWatched();
        return { workers: workersOf(servers) };
      },
      async 'workers:unwatch'(ref, viewer) {
        await viewer.leave(workersRoom(ref));
        return {};
      },
    },
  };
};
