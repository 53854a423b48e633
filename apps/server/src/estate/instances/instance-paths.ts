import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { LogFile } from '@exx/contract';
import type { Host } from '@exx/host';
import type { Entry } from './entry.ts';

/** A server runs in the folder of its config file, so relative paths in that file start there. */
export const workFolderOf = ({ row }: Entry) => posix.dirname(row.configFile ?? row.startScript ?? '.');

export const startOutputOf = (entry: Entry) => posix.join(workFolderOf(entry), `${entry.row.name}.start.log`);

export type LogPath = Pick<LogFile, 'id' | 'type' | 'path'>;

export const logAliasOf = (path: string) => createHash('sha256').update(path).digest('hex').slice(0, 12);

/** None if the server logs to its standard output. */
async function serverLogsOf(host: Host, entry: Entry): Promise<string[]> {
  const inWorkFolder = (file: string) => (posix.isAbsolute(file) ? file : posix.join(workFolderOf(entry), file));
  const { settings, broker } = entry;
  const usual = settings?.logFile ? [inWorkFolder(settings.logFile)] : [];
  if (!broker || !/^[\w.-]+$/.test(broker.name)) return usual;
  // A site's own start script may send a broker's log to a file of its name.
  const paths = [...usual, inWorkFolder(`${broker.name}.log`)];
  const files = (await Promise.all(paths.map((path) => host.stat(path).catch(() => null)))).filter(
    (file) => file !== null,
  );
  return files.length > 0 ? files.sort((a, b) => b.modifiedAt - a.modifiedAt).map(({ path }) => path) : usual;
}

/** The logs that it writes now, and those that an administrator has named. An observed instance has only the latter. */
export async function currentLogsOf(host: Host, entry: Entry): Promise<LogPath[]> {
  const [server, ...further] = entry.managed ? await serverLogsOf(host, entry) : [];
  const logs: LogPath[] = server ? [{ id: 'server', type: 'server', path: server }] : [];
  if (entry.managed) logs.push({ id: 'start', type: 'start', path: startOutputOf(entry) });
  for (const path of [...further, ...entry.logFiles]) {
    if (!logs.some((log) => log.path === path)) logs.push({ id: `other-${logAliasOf(path)}`, type: 'other', path });
  }
  return logs;
}
