import { posix, win32 } from 'node:path';
import type { ConfigDocument } from '@exx/config';
import type { ConfigProblem } from '@exx/contract';
import { HostError } from '@exx/host';
import { workFolderOf } from '../../estate/instances/instance-paths.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { ConfigServices } from './services.ts';

function folderOf(instance: InstanceState, { values }: ConfigDocument): string | null {
  const setting = instance.kind.mappingFolder;
  const value = String((setting && values[setting.key]) ?? '').trim();
  const path = setting?.path ? setting.path.exec(value)?.[1] : value;
  if (!path) return null;
  return win32.isAbsolute(path) ? path : posix.join(workFolderOf(instance), path);
}

export const missingFolderWarning = (folder: string) => ({
  message: `The mapping folder ${folder} does not exist, so calls that need a server-side mapping will fail.`,
  remedy: 'Correct the path, or deploy a mapping file, which creates the folder.',
});

export const isNotFoundError = (error: unknown) => error instanceof HostError && error.code === 'not-found';

export async function mappingFolderProblems(
  { installations }: Pick<ConfigServices, 'installations'>,
  instance: InstanceState,
  document: ConfigDocument,
): Promise<ConfigProblem[]> {
  const folder = folderOf(instance, document);
  if (folder === null) return [];
  const host = installations.host(instance.row.installation);
  // Warn only on "not found": a folder that the console is not allowed to list may still exist.
  if (!(await host.listFiles(folder, { depth: 1, limit: 0 }).then(() => false, isNotFoundError))) return [];
  const key = instance.kind.mappingFolder?.key;
  const line = document.entries.findLast((entry) => entry.key === key)?.line ?? null;
  return [
    {
      line,
      severity: 'warning',
      code: 'mapping-folder-missing',
      key,
      ...missingFolderWarning(folder),
      blocking: false,
    },
  ];
}

/** Returns the mapping folder that the saved config file names, or the reason why there is none. */
export async function locateFolder({ inventory }: Pick<ConfigServices, 'inventory'>, instance: InstanceState) {
  const setting = instance.kind.mappingFolder;
  if (!setting || instance.row.configFile === null) {
    const message = setting
      ? 'The console has no config file for this instance, so it knows no mapping folder.'
      : `This kind (${instance.kind.label}) has no mapping folder.`;
    return { folder: null, state: 'unsupported', message } as const;
  }
  const folder = folderOf(instance, (await inventory.readConfig(instance)).document);
  if (folder === null) {
    const message = `To use server-side mapping files, an administrator sets ${setting.key}=${setting.example} in the configuration file and restarts the instance. A relative path starts at that file's folder.`;
    return { folder, state: 'unset', message } as const;
  }
  const running = instance.run ? folderOf(instance, instance.run.config.document) : folder;
  const pending = `Until it is restarted, the running process uses ${running ?? 'no mapping folder'}, not ${folder}.`;
  return { folder, warnings: running === folder ? [] : [pending] };
}
