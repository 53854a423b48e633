import { posix } from 'node:path';
import {
  type ConfigDocument,
  crossCheck,
  describesBroker,
  type LiveBroker,
  type OtherInstance,
  type Problem,
  sameBroker,
  settingsOf,
} from '@exx/config';
import type { Poller } from '../../estate/brokers/poller.ts';
import { workFolderOf } from '../../estate/instances/instance-paths.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { ConfigServices } from './services.ts';

function liveOf(poller: Poller | undefined): LiveBroker | undefined {
  const snapshot = poller?.current;
  if (!snapshot) return undefined;
  const figure = (value: unknown) => (typeof value === 'number' ? value : undefined);
  const autologon = figure(snapshot.broker.CAUTOLOGON);
  return {
    autologon: autologon === undefined ? undefined : autologon !== 0,
    services: Object.fromEntries(
      [...snapshot.services].map(([address, service]) => [address, { maxUows: figure(service.LMAXUOWS) }]),
    ),
  };
}

/** The broker that the instance would have with this file. */
function pollerWith(
  { brokers, installations, monitor }: Pick<ConfigServices, 'brokers' | 'installations' | 'monitor'>,
  instance: InstanceState,
  document: ConfigDocument,
): Poller | undefined {
  if (describesBroker(document)) return monitor.pollerOf(instance);
  const { brokerId } = settingsOf(instance.kind, document);
  const stays = sameBroker(brokerId, instance.settings?.brokerId ?? '');
  return stays
    ? monitor.pollerOf(instance)
    : brokers.matching(brokerId, installations.get(instance.row.installation).host);
}

/** Against the other files as last read and the broker as last polled, so that nothing is contacted. */
export function crossInstanceProblems(
  services: ConfigServices,
  instance: InstanceState,
  document: ConfigDocument,
): Problem[] {
  const { inventory, installations, monitor } = services;
  const poller = pollerWith(services, instance, document);
  const placeOf = (one: InstanceState) => {
    const { host, root } = installations.get(one.row.installation);
    return { host, folder: posix.resolve('/', root ?? '', workFolderOf(one)) };
  };
  const here = placeOf(instance);
  const others = inventory.all().flatMap((other): OtherInstance[] => {
    if (other === instance || !other.config) return [];
    const { host, folder } = placeOf(other);
    const theirs = monitor.pollerOf(other);
    return [
      {
        // Whoever reads the message may have no role there.
        name:
          other.row.installation === instance.row.installation ? other.row.name : 'an instance of another installation',
        kind: other.kind,
        document: other.config.document,
        folder,
        // A mainframe member is only mounted here.
        sameHost: host === here.host && !other.kind.mainframe && !instance.kind.mainframe,
        sameBroker: poller && theirs ? poller === theirs : undefined,
      },
    ];
  });
  return crossCheck(
    { name: instance.row.name, kind: instance.kind, document, folder: here.folder },
    { others, live: liveOf(poller) },
  );
}
