import type { Stats } from 'node:fs';
import { type FileHandle, lstat, readdir, rmdir, stat, unlink } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { assertNonNegativeInteger, errno, nullIfMissing } from '../api/errors.ts';
import { type FileInfo, type FileListing, HostError, MAX_LISTED_FILES } from '../api/host.ts';
import { type AllowedFolders, assertRegularFile } from './allowed-folders.ts';
import { isTempFile } from './temp-files.ts';

/** Limits the walk through a tree that has many folders and few files. */
const MAX_FOLDERS = 10_000;

function toFileFacts(path: string, stats: Stats): FileInfo {
  const { size, mode, uid } = stats;
  const owned = uid === (process.geteuid?.() ?? uid);
  return {
    path,
    size,
    modifiedAt: Math.floor(stats.mtimeMs),
    executable: (mode & 0o111) !== 0,
    mode: mode & 0o777,
    owned,
  };
}

/** Reads `length` bytes at a position. It returns fewer only at the end of the file. */
export async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(length);
  let filled = 0;
  while (filled < length) {
    const { bytesRead } = await file.read(buffer, filled, length - filled, position + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return buffer.fill(0, filled).subarray(0, filled);
}

export async function statFile(folders: AllowedFolders, path: string): Promise<FileInfo | null> {
  const stats = await stat(await folders.resolveReal(path)).catch(nullIfMissing);
  return stats?.isFile() ? toFileFacts(folders.displayPath(path), stats) : null;
}

export async function readFile(folders: AllowedFolders, path: string, maxBytes: number): Promise<Uint8Array> {
  assertNonNegativeInteger('maxBytes', maxBytes);
  const file = await folders.open(path);
  try {
    const { size } = await file.stat();
    if (size > maxBytes) throw new HostError('too-large', `it has ${size} bytes, and the limit is ${maxBytes}`);
    return await readAt(file, 0, size);
  } finally {
    await file.close();
  }
}

/**
 * Removes a link itself, not its target. The root and allowed folders cannot be removed, as their parents are outside.
 */
export async function remove(folders: AllowedFolders, path: string): Promise<void> {
  const absolute = folders.absolute(path);
  const location = join(await folders.resolveReal(dirname(absolute)), basename(absolute));
  const stats = await lstat(location);
  if (stats.isDirectory()) return rmdir(location);
  if (!stats.isSymbolicLink()) assertRegularFile(stats);
  await unlink(location);
}

/** Shallow files come first, so that a cut listing keeps them. Depth 1 is the folder's own files. */
export async function listFiles(
  folders: AllowedFolders,
  top: string,
  { depth = 8, limit = 5000 } = {},
): Promise<FileListing> {
  assertNonNegativeInteger('depth', depth);
  assertNonNegativeInteger('limit', limit);
  if (limit > MAX_LISTED_FILES) throw new HostError('too-large', `a listing holds ${MAX_LISTED_FILES} files at most`);
  const files: FileInfo[] = [];
  const queue = [{ path: folders.absolute(top), real: await folders.resolveReal(top), level: 1 }];
  const unreadable: FileListing['unreadable'] = [];
  let truncated = false;
  for (const { path, real, level } of queue) {
    const entries = await readdir(real, { withFileTypes: true }).catch((error) => {
      // One unreadable subfolder must not hide the rest.
      if (level === 1) throw error;
      const cause = errno(error);
      const message = `The folder cannot be listed (${cause}).`;
      if (cause !== 'ENOENT') unreadable.push({ path: folders.displayPath(path), message });
      return [];
    });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const child = { path: join(path, entry.name), real: join(real, entry.name), level: level + 1 };
      if (entry.isDirectory()) {
        if (level >= depth) continue;
        if (queue.length < MAX_FOLDERS) queue.push(child);
        else truncated = true;
      } else if (!isTempFile(entry.name)) {
        const lookup = entry.isSymbolicLink() ? folders.resolveReal(child.real) : Promise.resolve(child.real);
        const stats = await lookup.then((target) => lstat(target)).catch(() => null);
        if (!stats?.isFile()) continue;
        if (files.length === limit) return { files, truncated: true, unreadable };
        files.push(toFileFacts(folders.displayPath(child.path), stats));
      }
    }
  }
  return { files, truncated, unreadable };
}
