import { randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Folders } from './folders.ts';

/**
 * Where a site's command writes. It is a file, because a daemon that the command leaves behind would die of a closed
 * pipe. Without a usable `path` it is one that has no name.
 */
export async function openCommandOutput(folders: Folders, path: string | undefined): Promise<FileHandle> {
  const { O_RDWR, O_APPEND, O_CREAT } = constants;
  const named = path && (await folders.open(path, O_RDWR | O_APPEND | O_CREAT).catch(() => null));
  if (named) return named;
  const temporary = join(tmpdir(), `exxc-output-${randomBytes(8).toString('hex')}`);
  const file = await open(temporary, 'ax+', 0o600);
  await unlink(temporary);
  return file;
}
