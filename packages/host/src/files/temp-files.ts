import { randomBytes } from 'node:crypto';
import { lstat, readdir, rm, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { idInUse } from '../process-table/process-table.ts';

const NAME = /^\.exxc-(\d{1,9})-[0-9a-f]{16}\.tmp$/;
const STALE_AFTER_MS = 3_600_000;
const inUse = new Set<string>();

export function isTempFile(name: string): boolean {
  return NAME.test(name);
}

/** Gives `work` an unused path in the folder, to fill and rename. The file is removed if `work` fails. */
export async function withTempFile(folder: string, work: (path: string) => Promise<void>): Promise<void> {
  const path = join(folder, `.exxc-${process.pid}-${randomBytes(8).toString('hex')}.tmp`);
  inUse.add(path);
  try {
    await work(path);
  } catch (error) {
    await rm(path, { force: true }).catch(() => {});
    throw error;
  } finally {
    inUse.delete(path);
  }
}

/** Removes temporary files that killed processes left behind. It never throws, so that it cannot block a write. */
export async function removeStaleTempFiles(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const writer = Number(NAME.exec(name)?.[1]);
    const path = join(folder, name);
    if (!writer || inUse.has(path)) continue;
    const stats = await lstat(path).catch(() => null);
    // In a container, each run of the console has the same process id.
    const abandoned = writer === process.pid || !idInUse(writer);
    if (stats && (abandoned || Date.now() - stats.mtimeMs > STALE_AFTER_MS)) await unlink(path).catch(() => {});
  }
}
