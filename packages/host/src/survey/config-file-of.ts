import { stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import type { ProgramSignature } from '../api/process-survey.ts';
import { joinUnresolved, realpathAllowingMissing } from '../files/allowed-folders.ts';
import { hasOtherMounts } from '../process-table/linux-details.ts';
import type { ProcessTable } from '../process-table/process-table.ts';
import { type CommandLine, environmentVariable, optionValue } from './command-lines.ts';

async function inodeOf(path: string): Promise<string | null> {
  const stats = await stat(path, { bigint: true }).catch(() => null);
  return stats && `${stats.dev}:${stats.ino}`;
}

/** Resolves a path as this process sees it. In a container it may lead to one of `files` under another name. */
export async function fileSeenBy(table: ProcessTable, line: CommandLine, path: string, files: string[]) {
  const folder = isAbsolute(path) ? '/' : await table.cwd(line.pid);
  if (!folder) return null;
  const absolute = joinUnresolved(folder, path);
  const otherMounts = await hasOtherMounts(line.pid);
  if (otherMounts === null && line.innerPid !== undefined) return null;
  if (otherMounts) {
    const inode = await inodeOf(`/proc/${line.pid}/root${absolute}`);
    if (!inode) return null;
    if (inode !== (await inodeOf(absolute))) {
      for (const file of files) if ((await inodeOf(file)) === inode) return file;
      return `/proc/${line.pid}/root${absolute}`;
    }
  }
  return realpathAllowingMissing(absolute).catch(() => null);
}

/** The config file that a recognised program reads. */
export async function configFileOf(
  table: ProcessTable,
  line: CommandLine,
  { fileOptions, defaultFiles }: ProgramSignature,
  files: string[],
): Promise<{ file: string | null; namesFile: boolean }> {
  for (const option of fileOptions) {
    const path = option.startsWith('$')
      ? await environmentVariable(table, line.pid, option.slice(1))
      : optionValue(line.args, [option]);
    if (path) return { file: await fileSeenBy(table, line, path, files), namesFile: true };
  }
  for (const name of defaultFiles) {
    const file = await fileSeenBy(table, line, name, files);
    if (file && (await inodeOf(file))) return { file, namesFile: false };
  }
  return { file: null, namesFile: false };
}
