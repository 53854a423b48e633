import { constants, existsSync, realpathSync, type Stats } from 'node:fs';
import { type FileHandle, open, readlink, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { errno, nullIfMissing } from '../api/errors.ts';
import { HostError } from '../api/host.ts';

const MAX_LINKS = 40;

export function isInsideFolder(folder: string, path: string): boolean {
  const rest = relative(folder, path);
  return rest !== '..' && !rest.startsWith(`..${sep}`) && !isAbsolute(rest);
}

/**
 * Joins a path to a folder. Unlike `resolve`, it keeps `..`, which after a link means the parent of the link's target.
 */
export function joinUnresolved(folder: string, path: string): string {
  return isAbsolute(path) ? path : `${folder}${sep}${path}`;
}

/** Like realpath, but the path's end need not exist, and a dangling link counts as the place it points to. */
export async function realpathAllowingMissing(path: string, followed = { links: 0 }): Promise<string> {
  const real = await realpath(path).catch(nullIfMissing);
  if (real !== null || dirname(path) === path) return real ?? path;
  const parent = await realpathAllowingMissing(dirname(path), followed);
  const location = join(parent, basename(path));
  const target = await readlink(location).catch((error) => (errno(error) === 'EINVAL' ? null : nullIfMissing(error)));
  if (target === null) return location;
  if (++followed.links > MAX_LINKS) throw new HostError('failed', 'too many levels of links');
  return realpathAllowingMissing(joinUnresolved(parent, target), followed);
}

export function assertRegularFile(stats: Stats): void {
  if (!stats.isFile())
    throw new HostError('failed', `it is ${stats.isDirectory() ? 'a folder, ' : ''}not a regular file`);
}

/** The folders that a host may touch. Every path from a caller passes through here. */
export class AllowedFolders {
  readonly root: string;
  readonly #realRoot: string;
  readonly #all: string[];
  readonly #within: string[] | undefined;

  constructor(root: string, allowed: string[], within?: string[]) {
    this.#within = within;
    this.root = resolve(root);
    this.#realRoot = existsSync(this.root) ? realpathSync(this.root) : this.root;
    this.#all = [this.root, ...allowed.map((folder) => resolve(this.root, folder))];
  }

  /** Makes a path absolute, without checking it or following links. */
  absolute(path: string): string {
    return resolve(this.root, path);
  }

  /** Returns the path as callers see it: relative to the root if it is below it, and absolute otherwise. */
  displayPath(path: string): string {
    const absolute = this.absolute(path);
    const root = [this.root, this.#realRoot].find((folder) => isInsideFolder(folder, absolute));
    return root ? relative(root, absolute).split(sep).join('/') : absolute;
  }

  /** Resolves a path to its real location, and throws if that is outside the allowed folders. */
  async resolveReal(path: string): Promise<string> {
    if (path.includes('\0')) throw new HostError('failed', 'the path contains a NUL character');
    const real = await realpathAllowingMissing(this.absolute(path));
    await this.#requireInside(real);
    return real;
  }

  /** Opens regular files only: opening a FIFO can block, and opening a device can have effects. */
  async open(path: string, flags = constants.O_RDONLY): Promise<FileHandle> {
    const real = await this.resolveReal(path);
    const stats = await stat(real).catch(nullIfMissing);
    if (stats) assertRegularFile(stats);
    const file = await open(real, flags | constants.O_NOFOLLOW | constants.O_NONBLOCK, 0o640);
    try {
      // The path may have been swapped since it was checked; Linux can tell what was opened.
      assertRegularFile(await file.stat());
      if (process.platform === 'linux') await this.#requireInside(await readlink(`/proc/self/fd/${file.fd}`));
      return file;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  async #requireInside(real: string): Promise<void> {
    if (this.#within && !this.#within.some((folder) => isInsideFolder(folder, real))) {
      throw new HostError('outside', 'it is outside the folders that the agent exposes');
    }
    for (const folder of this.#all) {
      const realFolder = await realpathAllowingMissing(folder).catch(() => null);
      if (realFolder !== null && isInsideFolder(realFolder, real)) return;
    }
    throw new HostError('outside', "it is outside the installation's root and allowed folders");
  }
}
