import type { InstanceRef } from '@exx/contract';
import { Audiences } from '../../access/auth/audiences.ts';
import { inSight, sees } from '../../access/auth/sight.ts';
import { brokerView } from '../brokers/broker-view.ts';
import type { Feature } from '../../platform/feature.ts';
import { keyOf } from '../../platform/instance-key.ts';
import { workersOf } from '../monitor/instance-view.ts';

const ESTATE = 'estate';
const workersRoom = (ref: InstanceRef) => `workers ${keyOf(ref)}`;

/** Streams the live state to those who watch it. Each change is encoded once, for the whole room. */
export const estate: Feature = ({ brokers, inventory, monitor, jobs }, sockets) => {
  const { adapter } = sockets.of('/');
  const watchedWorkers = new Map<string, { ref: InstanceRef; sent: string }>();
  const audiences = new Audiences(sockets);
  let sentBrokers = '';

  function sendWorkers(): void {
    for (const [room, watch] of watchedWorkers) {
      const entry = inventory.find(watch.ref);
      const workers = entry ? workersOf(monitor.live(entry).observation.servers) : [];
      const text = JSON.stringify(workers);
      if (text !== watch.sent) sockets.to(room).emit('workers:changed', { ...watch.ref, workers });
      watch.sent = text;
    }
  }

  adapter.on('create-room', (room) => room === ESTATE && brokers.setWatched(true));
  adapter.on('delete-room', (room) => (room === ESTATE ? brokers.setWatched(false) : watchedWorkers.delete(room)));

  monitor.on('changed', ({ at, ...all }) => {
    for (const [room, sight] of audiences.rooms(ESTATE)) {
      const own = {
        added: inSight(sight, all.added),
        changed: inSight(sight, all.changed),
        removed: inSight(sight, all.removed),
      };
      const onlyOthers = sight !== null && Object.values(own).every(({ length }) => length === 0);
      if (!onlyOthers) sockets.to(room).emit('instances:changed', { at, ...own });
    }
  });
  jobs.on('changed', (job) => {
    for (const [room, sight] of audiences.rooms(ESTATE)) {
      if (sees(sight, job.instance.installation)) sockets.to(room).emit('job:changed', job);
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
      const entry = inventory.find(ref);
      if (entry && monitor.pollerOf(entry)?.row.name === name) brokers.find(name)?.glance();
    }
  });

  return {
    events: {
      'estate:watch'(_, viewer) {
        void viewer.join(ESTATE);
        const instances = inSight(audiences.join(viewer, ESTATE), monitor.views());
        return { at: Date.now(), instances, brokers: brokers.all().map(brokerView) };
      },
      async 'estate:unwatch'(_, viewer) {
        await viewer.leave(ESTATE);
        return audiences.leave(viewer, ESTATE);
      },
      'workers:watch'(ref, viewer) {
        const { servers, poller } = monitor.live(inventory.get(ref)).observation;
        void viewer.join(workersRoom(ref));
        watchedWorkers.set(workersRoom(ref), { ref, sent: '' });
        poller?.glance();
        return { workers: workersOf(servers) };
      },
      async 'workers:unwatch'(ref, viewer) {
        await viewer.leave(workersRoom(ref));
        return {};
      },
    },
  };
};
