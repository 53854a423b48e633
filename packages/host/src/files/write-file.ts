import { createHash } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { access, type FileHandle, mkdir, open, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { errno, nullIfMissing } from '../api/errors.ts';
import { HostError, type WriteOptions } from '../api/host.ts';
import { type AllowedFolders, assertRegularFile } from './allowed-folders.ts';
import { removeStaleTempFiles, withTempFile } from './temp-files.ts';

/** Locks are keyed by real path and shared by all hosts, because links and installations can overlap. */
const locks = new Map<string, Promise<unknown>>();

async function withFileLock(real: string, work: () => Promise<void>): Promise<void> {
  const queued = (locks.get(real) ?? Promise.resolve()).then(work, work);
  locks.set(real, queued);
  try {
    await queued;
  } finally {
    if (locks.get(real) === queued) locks.delete(real);
  }
}

export async function writeFile(folders: AllowedFolders, path: string, bytes: Uint8Array, options: WriteOptions = {}) {
  const real = await folders.resolveReal(path);
  await withFileLock(real, async () => {
    const old = await stat(real).catch(nullIfMissing);
    if (old) await assertWritable(real, old);
    await assertExpectedContent(folders, real, options.expect);
    // The temporary file goes into this folder, so it must be inside too.
    const folder = await folders.resolveReal(dirname(real));
    const firstNewFolder = await mkdir(folder, { recursive: true });
    await removeStaleTempFiles(folder);
    await withTempFile(folder, async (temp) => {
      await writeTempFile(temp, bytes, old, options.mode);
      // The file is checked again just before the rename, because editors do not take our lock and flushing can be
      // slow.
      await assertExpectedContent(folders, real, options.expect);
      await rename(temp, real);
    });
    await syncFolders(folder, firstNewFolder ? dirname(firstNewFolder) : folder);
  });
}

async function assertWritable(real: string, stats: Stats): Promise<void> {
  assertRegularFile(stats);
  // The mode is checked directly, because a rename would replace a read-only file and `access` allows root everything.
  if ((stats.mode & 0o222) === 0) throw new HostError('denied', 'the file is read-only');
  await access(real, constants.W_OK);
}

async function assertExpectedContent(
  folders: AllowedFolders,
  real: string,
  expected: WriteOptions['expect'],
): Promise<void> {
  if (expected === undefined) return;
  const file = await folders.open(real).catch(nullIfMissing);
  if (!file) {
    if (expected === null) return;
    throw new HostError('conflict', 'the file was removed since it was read');
  }
  try {
    if (expected === null) throw new HostError('conflict', 'the file exists already');
    const hash = createHash('sha256');
    for await (const block of file.createReadStream({ autoClose: false })) hash.update(block);
    if (hash.digest('hex') !== expected) throw new HostError('conflict', 'the file was changed since it was read');
  } finally {
    await file.close();
  }
}

async function writeTempFile(
  temp: string,
  bytes: Uint8Array,
  old: Stats | null,
  newMode: number | undefined,
): Promise<void> {
  const mode = old ? old.mode & 0o7777 : newMode;
  // The file stays private until it has its final mode, because it may hold passwords.
  const file = await open(temp, 'wx', mode === undefined ? 0o666 : 0o600);
  try {
    if (old) await keepOwner(file, old);
    await file.writeFile(bytes);
    if (mode !== undefined) await file.chmod(mode);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function keepOwner(file: FileHandle, { uid, gid }: Stats): Promise<void> {
  const own = await file.stat();
  if (own.uid === uid && own.gid === gid) return;
  await file.chown(uid, gid).catch((error) => {
    if (!['EPERM', 'EINVAL'].includes(errno(error))) throw error;
    throw new HostError(
      'denied',
      `saving would change its owner (user ${uid}, group ${gid}); run the console as that user, or change the owner`,
    );
  });
}

/** Flushes each folder from `folder` up to `last`. Windows and some network file systems cannot flush a folder. */
async function syncFolders(folder: string, last: string): Promise<void> {
  if (process.platform === 'win32') return;
  try {
    const handle = await open(folder, 'r');
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP', 'EBADF', 'EACCES'].includes(errno(error))) throw error;
  }
  if (folder.length > last.length) await syncFolders(dirname(folder), last);
}
