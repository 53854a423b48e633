import { sameBroker } from '@exx/config';
import type { MappingReplica } from '@exx/contract';
import { isVisible, visibleInstallationsOf } from '../../access/auth/visible-installations.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Caller } from '../../platform/caller.ts';
import { conflict, messageOf } from '../../platform/errors/refusal.ts';
import { compareMappings } from './compare-mappings.ts';
import { type DeployedMapping, readFolder } from './list-mappings.ts';
import { newestTimestampOf } from './read-mapping.ts';
import type { MappingServices } from './services.ts';

function areReplicas(
  { monitor, installations }: MappingServices,
  instance: InstanceState,
  other: InstanceState,
): boolean {
  if (instance === other || instance.address === null || instance.address !== other.address) return false;
  const [mine, theirs] = [monitor.pollerOf(instance), monitor.pollerOf(other)];
  if (mine || theirs) return mine === theirs;
  // The hosts must match too, because "localhost" names a different broker on each.
  const hostOf = ({ row }: InstanceState) => installations.get(row.installation).host;
  return (
    hostOf(instance) === hostOf(other) && sameBroker(instance.settings?.brokerId ?? '', other.settings?.brokerId ?? '')
  );
}

/** Throws if the folder cannot be listed in full, so that an unlisted file never counts as absent. */
async function filesOf(services: MappingServices, instance: InstanceState): Promise<Map<string, DeployedMapping>> {
  const { state, message, files, truncated } = await readFolder(services, instance);
  if (state === 'unsupported' || state === 'unreadable') throw conflict(message ?? '');
  if (truncated) throw conflict('The mapping folder has too many files to compare.');
  return new Map(files.map((file) => [file.name, file]));
}

function compareFolders(
  theirs: Map<string, DeployedMapping>,
  mine: Map<string, DeployedMapping>,
): MappingReplica['files'] {
  return [...new Set([...mine.keys(), ...theirs.keys()])].sort().map((name) => {
    const [given, deployed] = [theirs.get(name)?.mapping, mine.get(name)?.mapping];
    const unread = given === null || deployed === null;
    const verdict = unread ? 'unknown' : compareMappings(given ?? null, deployed ?? null).verdict;
    return { name, verdict, newest: newestTimestampOf(given ?? null) };
  });
}

export async function compareReplicas(
  services: MappingServices,
  instance: InstanceState,
  caller: Caller,
): Promise<MappingReplica[]> {
  const visible = visibleInstallationsOf(caller);
  const others = services.inventory
    .all()
    .filter((other) => isVisible(visible, other.row.installation) && areReplicas(services, instance, other));
  if (others.length === 0) return [];
  const mine = await filesOf(services, instance);
  return Promise.all(
    others.map(async (other) => ({
      ...other.ref,
      name: other.row.name,
      ...(await filesOf(services, other).then(
        (theirs) => ({ problem: null, files: compareFolders(theirs, mine) }),
        (error: unknown) => ({ problem: messageOf(error), files: [] }),
      )),
    })),
  );
}
