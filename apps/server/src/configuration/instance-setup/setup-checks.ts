import { posix } from 'node:path';
import { encodingNamed, encodings, type KindId, kindIds, maxConfigBytes } from '@exx/config';
import type { InstanceSetup } from '@exx/contract';
import type { Host } from '@exx/host';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { loadConfig } from '../../estate/instances/loaded-config.ts';
import { type Commands, siteCommand } from '../../operations/launchers/commands-launcher.ts';
import { invalid, messageOf } from '../../platform/errors/refusal.ts';
import type { InstanceSetupServices } from './services.ts';

export function kindIdOf(text: string): KindId {
  const kind = kindIds.find((id) => id.toLowerCase() === text.toLowerCase());
  if (!kind) throw invalid({ kind: `"${text}" is no server kind. Use one of ${kindIds.join(', ')}.` });
  return kind;
}

/** A log need not exist yet, but must lie in the installation's folders. */
async function checkedLogFiles(host: Host, paths: string[]): Promise<string[]> {
  const checked = paths.map(async (path) => posix.normalize((await host.stat(path))?.path ?? path));
  return Promise.all(checked).catch((error: unknown) => {
    throw invalid({ logFiles: messageOf(error) });
  });
}

async function checkCommands(host: Host, commands: Commands): Promise<void> {
  for (const role of ['start', 'stop', 'status'] as const) {
    const words = commands[role];
    if (!words) continue;
    await host.checkCommand(siteCommand(words)).catch((error: unknown) => {
      throw invalid({ [`launcher.${role}`]: messageOf(error) });
    });
  }
}

/** Returns the setup with its paths in the host's own spelling, so that one file has one name. */
export async function checkedSetup<Setup extends Partial<InstanceSetup>>(
  { installations, inventory, brokers }: InstanceSetupServices,
  installation: string,
  setup: Setup,
  self?: InstanceState,
): Promise<Setup> {
  const checked = { ...setup };
  for (const field of ['configFile', 'startScript', 'traceCommand'] as const) {
    const path = setup[field];
    if (!path) continue;
    const facts = await installations
      .host(installation)
      .stat(path)
      .catch((error: unknown) => {
        throw invalid({ [field]: messageOf(error) });
      });
    if (!facts) throw invalid({ [field]: `There is no file ${path} in the installation.` });
    checked[field] = posix.normalize(facts.path);
  }
  if (setup.logFiles?.length)
    checked.logFiles = await checkedLogFiles(installations.host(installation), setup.logFiles);
  if (setup.launcher?.type === 'commands') await checkCommands(installations.host(installation), setup.launcher);
  if (typeof setup.encoding === 'string') {
    checked.encoding = encodingNamed(setup.encoding);
    if (!checked.encoding) throw invalid({ encoding: `Use one of ${encodings.join(', ')}.` });
    const file = checked.configFile ?? self?.row.configFile;
    try {
      if (self && file)
        loadConfig(self.kind, await installations.host(installation).readFile(file, maxConfigBytes), checked.encoding);
    } catch (error) {
      throw invalid({ encoding: messageOf(error) });
    }
  }
  const owner = inventory
    .all()
    .find(({ row }) => row.installation === installation && row.configFile && row.configFile === checked.configFile);
  if (owner && owner !== self) throw invalid({ configFile: `This file already belongs to ${owner.row.id}.` }, 409);
  if (setup.broker && !brokers.find(setup.broker)) throw invalid({ broker: `There is no broker "${setup.broker}".` });
  return checked;
}
