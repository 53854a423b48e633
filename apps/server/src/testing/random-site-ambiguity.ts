import type { Site, SiteServer } from './random-site.ts';

const isDisguised = (site: Site, server: SiteServer) =>
  ['unrecognised', 'invisible'].includes(site.formOf(server) ?? '');

/** The other servers of its service that the broker cannot tell from it by user ID. */
export const lookAlikesOf = ({ servers }: Site, server: SiteServer) =>
  servers.filter(
    (other) =>
      other !== server &&
      other.address === server.address &&
      // If a config file has no user ID, its server could have any.
      (other.userId === server.userId || other.userId === null || server.userId === null),
  );

/** Why the console may lack proof about this server, given how the site was built. Null if it should have proof. */
export function ambiguityOf(site: Site, server: SiteServer): string | null {
  const { cisVersion, keepsDeadServers, held } = site.plan;
  const lookAlikes = lookAlikesOf(site, server);
  const isStopped = site.processesOf(server).length === 0;
  const lacksProcessIds = cisVersion < 12;
  const resemblesHeld = held?.address === server.address && [null, held.userId].includes(server.userId);
  const reasons = {
    'its program is not recognised': isDisguised(site, server),
    'it has the wrong launcher': server.begins === 'supervised' && server.launcher === 'script',
    'another program names its file': server.bystander === 'java that names the file',
    'held workers could be it': resemblesHeld,
    'a replica could be it': lookAlikes.some((other) => lacksProcessIds || isDisguised(site, other)),
    'dead servers could be it':
      keepsDeadServers && (lacksProcessIds || isStopped) && [server, ...lookAlikes].some(({ wasKilled }) => wasKilled),
  };
  return Object.entries(reasons).find(([, applies]) => applies)?.[0] ?? null;
}
