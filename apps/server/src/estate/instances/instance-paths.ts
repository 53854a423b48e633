import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { LogFile } from '@exx/contract';
import type { Host } from '@exx/host';
import type { InstanceState } from './instance-state.ts';

/** A server runs in the folder of its config file, so relative paths in that file start there. */
export const workFolderOf = ({ row }: InstanceState) => posix.dirname(row.configFile ?? row.startScript ?? '.');

export const startOutputOf = (instance: InstanceState) =>
  posix.join(workFolderOf(instance), `${instance.row.name}.start.log`);

export type LogPath = Pick<LogFile, 'id' | 'type' | 'path'>;

export const logAliasOf = (path: string) => createHash('sha256').update(path).digest('hex').slice(0, 12);

/** The paths of the server's own log files. Empty if it logs to its standard output. */
async function serverLogsOf(host: Host, instance: InstanceState): Promise<string[]> {
  const inWorkFolder = (file: string) => (posix.isAbsolute(file) ? file : posix.join(workFolderOf(instance), file));
  const { settings, broker } = instance;
  const defaultPaths = settings?.logFile ? [inWorkFolder(settings.logFile)] : [];
  if (!broker || !/^[\w.-]+$/.test(broker.name)) return defaultPaths;
  // A site's own start script may send a broker's log to a file named after the broker.
  const paths = [...defaultPaths, inWorkFolder(`${broker.name}.log`)];
  const files = (await Promise.all(paths.map((path) => host.stat(path).catch(() => null)))).filter(
    (file) => file !== null,
  );
  return files.length > 0 ? files.sort((a, b) => b.modifiedAt - a.modifiedAt).map(({ path }) => path) : defaultPaths;
}

/**
 * The logs that the instance writes now, and those named by an administrator. An observed instance has only the latter.
 */
export async function currentLogsOf(host: Host, instance: InstanceState): Promise<LogPath[]> {
  const [server, ...further] = instance.managed ? await serverLogsOf(host, instance) : [];
  const logs: LogPath[] = server ? [{ id: 'server', type: 'server', path: server }] : [];
  if (instance.managed) logs.push({ id: 'start', type: 'start', path: startOutputOf(instance) });
  for (const path of [...further, ...instance.logFiles]) {
    if (!logs.some((log) => log.path === path)) logs.push({ id: `other-${logAliasOf(path)}`, type: 'other', path });
  }
  return logs;
}
