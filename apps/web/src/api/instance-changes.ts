import type { Instance, InstanceRef, InstancesChanged } from '@exx/contract';

export const instanceKey = ({ installation, id }: InstanceRef) => `${installation}/${id}`;

/** Drops all other fields, because route params and strict request bodies accept only these two. */
export const toInstanceRef = ({ installation, id }: InstanceRef): InstanceRef => ({ installation, id });

/** Untouched instances keep their identity, so that their rows do not render again. */
export function applyInstanceChanges(instances: Instance[], { added, changed, removed }: InstancesChanged): Instance[] {
  const byKey = new Map(instances.map((instance) => [instanceKey(instance), instance]));
  for (const ref of removed) byKey.delete(instanceKey(ref));
  for (const instance of added) byKey.set(instanceKey(instance), instance);
  for (const change of changed) {
    const key = instanceKey(change);
    const known = byKey.get(key);
    if (known) byKey.set(key, { ...known, ...change });
  }
  return [...byKey.values()];
}
