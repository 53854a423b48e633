import type { Entry } from '../../estate/instances/entry.ts';
import type { Services } from '../../app/services.ts';

/** Why the port cannot be used in this installation, if so. A running server still holds the port it started with. */
export async function adminPortClash(
  { inventory }: Services,
  installation: string,
  port: number | undefined,
  self?: Entry,
): Promise<string | undefined> {
  if (port === undefined) return undefined;
  const others = inventory.all().filter((entry) => entry !== self && entry.row.installation === installation);
  await Promise.all(others.map((entry) => inventory.refreshConfig(entry)));
  const owner = others.find(({ config, run }) => [config, run?.config].some((c) => c?.settings.adminPort === port));
  return owner && `${owner.row.name} already uses the administration port ${port}.`;
}
