import { type FSWatcher, watch } from 'node:fs';
import { type FileHandle, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errno, nullIfMissing, toHostError } from '../api/errors.ts';
import type { AllowedFolders } from '../files/allowed-folders.ts';
import { type Follower, LogCursor } from './log-cursor.ts';
import { isSameLog, logFileId } from './log-identity.ts';

/** The file is also polled, because network file systems send no change events. */
const POLL_MS = 1000;
/** The reader pauses at the end of the file, so that a busy log's lines gather into one batch. */
const BATCH_MS = 5;

/** Reads one log for all its followers. A follower that is behind has its own cursor until it catches up. */
export class LogReader {
  readonly #folders: AllowedFolders;
  readonly #path: string;
  /** Maps each follower to the last error that it was sent, so that an error is not repeated. */
  readonly #followers = new Map<Follower, string>();
  readonly #joining = new Set<Follower>();
  readonly #poll = setInterval(() => this.#wake(), POLL_MS);
  #cursors: LogCursor[] = [];
  #file: FileHandle | null = null;
  #fileWatcher: FSWatcher | null = null;
  #nameWatcher: FSWatcher | null = null;
  #running: Promise<void> | null = null;
  #due = false;

  constructor(folders: AllowedFolders, path: string) {
    this.#folders = folders;
    this.#path = path;
  }

  get idle(): boolean {
    return this.#followers.size === 0;
  }

  add(follower: Follower): void {
    this.#followers.set(follower, '');
    this.#joining.add(follower);
    this.#wake();
  }

  remove(follower: Follower): void {
    this.#followers.delete(follower);
    this.#joining.delete(follower);
    for (const cursor of this.#cursors) cursor.followers.delete(follower);
  }

  async close(): Promise<void> {
    for (const follower of this.#followers.keys()) this.remove(follower);
    clearInterval(this.#poll);
    await this.#running;
    this.#nameWatcher?.close();
    await this.#closeFile();
  }

  readonly #wake = (): void => {
    this.#due = true;
    if (!this.idle) this.#running ??= this.#run();
  };

  async #run(): Promise<void> {
    while (this.#due && !this.idle) {
      this.#due = false;
      let message = '';
      try {
        if (await this.#step()) this.#due = true;
        else await sleep(BATCH_MS);
      } catch (error) {
        message = toHostError(`follow ${this.#folders.displayPath(this.#path)}`, error).message;
      }
      for (const [follower, lastError] of this.#followers) {
        this.#followers.set(follower, message);
        if (message && message !== lastError) follower.deliver({ type: 'error', message });
      }
    }
    this.#running = null;
  }

  /** Resolves to whether there is more to do at once. */
  async #step(): Promise<boolean> {
    // Followers that join during this step wait for the next, because they may have seen a newer file.
    const joining = [...this.#joining];
    const real = await this.#folders.resolveReal(this.#path);
    if (!this.#file) {
      this.#nameWatcher?.close();
      this.#nameWatcher = watchName(real, this.#wake);
      this.#file = await this.#folders.open(real).catch(nullIfMissing);
      if (this.#file) this.#fileWatcher = watchFile(real, this.#wake);
      else for (const follower of joining) this.#restart(follower);
    }
    const file = this.#file;
    if (!file) return false;

    // The order matters: once the new file has content, the size of the old one is final.
    const atPath = await stat(real, { bigint: true }).catch(nullIfMissing);
    const opened = await file.stat({ bigint: true });
    const rotated = atPath?.ino !== opened.ino || atPath.dev !== opened.dev;
    if (!rotated) for (const follower of joining) await this.#attach(file, follower);
    if (await this.#advance(file, Number(opened.size))) return true;
    // A writer appends to the renamed file until it reopens its log, so the reader stays while the new file is empty.
    if (!rotated || (!atPath?.size && opened.nlink > 0)) return false;
    for (const cursor of this.#cursors) cursor.reset();
    await this.#closeFile();
    return true;
  }

  async #attach(file: FileHandle, follower: Follower): Promise<void> {
    const same = !follower.fileId || isSameLog(follower.fileId, await logFileId(file));
    const cursor = same ? await LogCursor.at(file, follower.from) : null;
    if (!cursor) {
      this.#restart(follower);
      return this.#attach(file, follower);
    }
    if (this.#joining.delete(follower)) cursor.followers.add(follower);
    this.#cursors.push(cursor);
  }

  /** Sends a follower back to offset 0, because the file that it was reading is gone. */
  #restart(follower: Follower): void {
    if (this.#joining.has(follower) && (follower.from > 0 || follower.fileId)) follower.deliver({ type: 'reset' });
    follower.from = 0;
    follower.fileId = undefined;
  }

  async #advance(file: FileHandle, size: number): Promise<boolean> {
    const byMergeKey = new Map<string, LogCursor>();
    for (const cursor of this.#cursors) {
      const shared = byMergeKey.get(cursor.mergeKey);
      if (shared) for (const follower of cursor.followers) shared.followers.add(follower);
      else if (cursor.followers.size > 0) byMergeKey.set(cursor.mergeKey, cursor);
    }
    this.#cursors = [...byMergeKey.values()];
    let more = false;
    for (const cursor of this.#cursors) more = (await cursor.advance(file, size)) || more;
    return more;
  }

  async #closeFile(): Promise<void> {
    const file = this.#file;
    this.#file = null;
    this.#fileWatcher?.close();
    await file?.close().catch(() => {});
  }
}

/** Returns null if the file cannot be watched, in which case the reader relies on polling. */
function watchFile(path: string, changed: () => void): FSWatcher | null {
  try {
    return watch(path, changed).on('error', changed);
  } catch {
    return null;
  }
}

/** Reports when `path` comes or goes, by watching the nearest folder above it that exists. */
function watchName(path: string, changed: () => void): FSWatcher | null {
  const folder = dirname(path);
  try {
    const names = [basename(path), basename(folder)];
    return watch(folder, (_, name) => (!name || names.includes(name)) && changed()).on('error', changed);
  } catch (error) {
    return errno(error) === 'ENOENT' && folder !== path ? watchName(folder, changed) : null;
  }
}
