import { posix } from 'node:path';
import type { InstanceState } from '../instances/instance-state.ts';
import type { ProcessList } from './process-list.ts';
import type { OwnershipServices } from './services.ts';

type FileServices = Pick<OwnershipServices, 'installations' | 'inventory' | 'surveys'>;

/**
 * Returns a lookup of the instances that use a file of this installation. Installations on one host may overlap, and
 * links give a file several paths. `list` is a survey that asked about the files to be looked up, and so knows their
 * real paths.
 */
export function fileOwners(
  { installations, inventory, surveys }: FileServices,
  installation: string,
  list: ProcessList | null,
): (path: string) => InstanceState[] {
  const namesOf = (root: string | null, path: string, survey: ProcessList | null) =>
    [posix.resolve(root ?? '/', path), survey?.realFile(path)].filter((name) => name !== undefined);
  const { host, root } = installations.get(installation);
  const owners = new Map<string, InstanceState[]>();
  for (const instance of inventory.onHost(host)) {
    const { configFile, installation: ownerName } = instance.row;
    if (!configFile) continue;
    for (const name of namesOf(installations.get(ownerName).root, configFile, surveys.of(ownerName))) {
      owners.set(name, [...(owners.get(name) ?? []), instance]);
    }
  }
  return (path) => namesOf(root, path, list).flatMap((name) => owners.get(name) ?? []);
}
