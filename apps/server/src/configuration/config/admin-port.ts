import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { ConfigServices } from './services.ts';

/**
 * Says which instance of the installation already uses the port, if any. A running server still holds the port that it
 * started with, even if its file has changed since.
 */
export async function adminPortClash(
  { inventory }: Pick<ConfigServices, 'inventory'>,
  installation: string,
  port: number | undefined,
  self?: InstanceState,
): Promise<string | undefined> {
  if (port === undefined) return undefined;
  const others = inventory.all().filter((instance) => instance !== self && instance.row.installation === installation);
  await Promise.all(others.map((instance) => inventory.refreshConfig(instance)));
  const owner = others.find(({ config, run }) =>
    [config, run?.config].some((candidate) => candidate?.settings.adminPort === port),
  );
  return owner && `${owner.row.name} already uses the administration port ${port}.`;
}
