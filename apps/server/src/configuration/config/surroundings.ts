import { posix } from 'node:path';
import {
  type ConfigDocument,
  checkAcross,
  type LiveBroker,
  type OtherInstance,
  type Problem,
  sameBroker,
  settingsOf,
} from '@exx/config';
import type { Poller } from '../../estate/brokers/poller.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import { workFolderOf } from '../../estate/instances/instance-paths.ts';
import type { Services } from '../../app/services.ts';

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
  { brokers, installations, monitor }: Services,
  entry: Entry,
  document: ConfigDocument,
): Poller | undefined {
  if (document.format === 'attributes') return monitor.pollerOf(entry);
  const { brokerId } = settingsOf(entry.kind, document);
  const stays = sameBroker(brokerId, entry.settings?.brokerId ?? '');
  return stays ? monitor.pollerOf(entry) : brokers.matching(brokerId, installations.get(entry.row.installation).host);
}

/** Against the other files as last read and the broker as last polled, so that nothing is contacted. */
export function problemsAcross(services: Services, entry: Entry, document: ConfigDocument): Problem[] {
  const { inventory, installations, monitor } = services;
  const poller = pollerWith(services, entry, document);
  const placeOf = (one: Entry) => {
    const { host, root } = installations.get(one.row.installation);
    return { host, folder: posix.resolve('/', root ?? '', workFolderOf(one)) };
  };
  const here = placeOf(entry);
  const others = inventory.all().flatMap((other): OtherInstance[] => {
    if (other === entry || !other.config) return [];
    const { host, folder } = placeOf(other);
    const theirs = monitor.pollerOf(other);
    return [
      {
        // Whoever reads the message may have no role there.
        name:
          other.row.installation === entry.row.installation ? other.row.name : 'an instance of another installation',
        kind: other.kind,
        document: other.config.document,
        folder,
        // A mainframe member is only mounted here.
        sameHost: host === here.host && !other.kind.mainframe && !entry.kind.mainframe,
        sameBroker: poller && theirs ? poller === theirs : undefined,
      },
    ];
  });
  return checkAcross(
    { name: entry.row.name, kind: entry.kind, document, folder: here.folder },
    { others, live: liveOf(poller) },
  );
}
