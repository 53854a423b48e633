import { readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import Database from 'libsql';
import { createPrivateFile } from '../secrets/private-file.ts';

/** Keeps the lock connections referenced, because a connection that is garbage-collected releases its lock. */
const heldLocks = new Set<Database.Database>();

function readHolder(file: string): string {
  try {
    return readFileSync(file, 'utf8').trim().slice(0, 300) || 'another process';
  } catch {
    return 'another process';
  }
}

/** Locks a data folder until the returned function is called or the process ends, even by a crash. */
export function lockFolder(folder: string, role: string): () => void {
  // The holder's name is in a second file, because reading the locked file would drop this process's lock on it.
  const [lockFile, holderFile] = [join(folder, 'console.lock'), join(folder, 'console.holder')];
  createPrivateFile(lockFile);
  const lock = new Database(lockFile, { timeout: 250 });
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw error;
    throw new Error(`${folder} is in use by ${readHolder(holderFile)}. End that first, or choose another with --data.`);
  }
  heldLocks.add(lock);
  try {
    const holder = `${role} (process ${process.pid} on ${hostname()}, since ${new Date().toISOString()})\n`;
    writeFileSync(holderFile, holder, { mode: 0o600 });
  } catch {
    // On a full disk the holder's name cannot be written, but the lock still works.
  }
  return () => {
    if (!heldLocks.delete(lock)) return;
    lock.exec('ROLLBACK');
    lock.close();
  };
}
