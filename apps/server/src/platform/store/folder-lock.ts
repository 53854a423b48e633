import { readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import Database from 'libsql';
import { createPrivateFile } from '../secrets/private-file.ts';

/** A connection that is collected as garbage gives up its lock. */
const held = new Set<Database.Database>();

function holderIn(file: string): string {
  try {
    return readFileSync(file, 'utf8').trim().slice(0, 300) || 'another process';
  } catch {
    return 'another process';
  }
}

/** Takes a data folder until the returned function is called or the process ends, however it ends. */
export function lockFolder(folder: string, role: string): () => void {
  // Two files, because reading the locked one would drop this process's lock on it.
  const [lockFile, holderFile] = [join(folder, 'console.lock'), join(folder, 'console.holder')];
  createPrivateFile(lockFile);
  const lock = new Database(lockFile, { timeout: 250 });
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw error;
    throw new Error(`${folder} is in use by ${holderIn(holderFile)}. End that first, or choose another with --data.`);
  }
  held.add(lock);
  try {
    const holder = `${role} (process ${process.pid} on ${hostname()}, since ${new Date().toISOString()})\n`;
    writeFileSync(holderFile, holder, { mode: 0o600 });
  } catch {
    // On a full disk the lock holds without a name.
  }
  return () => {
    if (!held.delete(lock)) return;
    lock.exec('ROLLBACK');
    lock.close();
  };
}
