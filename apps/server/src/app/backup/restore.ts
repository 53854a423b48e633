import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type Database from 'libsql';
import { messageOf } from '../../platform/errors/refusal.ts';
import { syncToDisk, writePrivateFile } from '../../platform/secrets/private-file.ts';
import { lockFolder } from '../../platform/store/folder-lock.ts';
import { DATABASE_FILE, formatOf, KEY_FILE, RESTORE_MARKER_FILE } from '../../platform/store/store.ts';
import { TOKEN_FILE, unpack } from './archive.ts';
import { requireIntact, withDatabase } from './database-file.ts';

const FILES = [DATABASE_FILE, `${DATABASE_FILE}-wal`, `${DATABASE_FILE}-shm`, KEY_FILE, TOKEN_FILE];

/** Runs and jobs that were in progress at the backup are out of date. The console finds running processes again. */
const CLEAR_TRANSIENT_STATE = `
  UPDATE instances SET sealedRun = NULL, failure = NULL;
  UPDATE autoStart SET intent = 'none', attempts = 0 WHERE intent = 'run';
  UPDATE jobs SET status = 'ERROR', finishedAt = startedAt,
    error = 'The console was restored from a backup made during this job, so its outcome is not known.'
    WHERE status = 'RUNNING'`;

function prepare(database: Database.Database, file: string): void {
  formatOf(database, file);
  requireIntact(database, file);
  database.exec(CLEAR_TRANSIENT_STATE);
}

async function stage(file: string, folder: string): Promise<string> {
  const { createdAt, key, adminToken } = await unpack(file, join(folder, DATABASE_FILE));
  withDatabase(join(folder, DATABASE_FILE), (database) => prepare(database, file));
  syncToDisk(join(folder, DATABASE_FILE));
  writePrivateFile(join(folder, KEY_FILE), `${key}\n`);
  if (adminToken) writePrivateFile(join(folder, TOKEN_FILE), adminToken);
  return createdAt;
}

const filesIn = (folder: string) => FILES.filter((name) => existsSync(join(folder, name)));

function move(from: string, to: string): void {
  for (const name of filesIn(from)) renameSync(join(from, name), join(to, name));
  syncToDisk(to);
}

/** Resolves to when the backup was made, and the folder that keeps what it replaced. */
export async function restore(file: string, dataFolder: string): Promise<{ createdAt: string; keptIn: string | null }> {
  if (!existsSync(file)) throw new Error(`${file} does not exist.`);
  mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
  const release = lockFolder(dataFolder, 'exxc restore');
  const staged = join(dataFolder, '.restoring');
  try {
    rmSync(staged, { recursive: true, force: true });
    mkdirSync(staged, { mode: 0o700 });
    const createdAt = await stage(file, staged).catch((error: unknown) => {
      throw new Error(`Nothing was restored. ${messageOf(error)}`);
    });
    const prefix = join(dataFolder, `replaced-${new Date().toISOString().slice(0, 10)}-`);
    const keptIn = filesIn(dataFolder).length > 0 ? mkdtempSync(prefix) : null;
    writePrivateFile(join(dataFolder, RESTORE_MARKER_FILE), `${keptIn ?? ''}\n`);
    if (keptIn) move(dataFolder, keptIn);
    move(staged, dataFolder);
    rmSync(join(dataFolder, RESTORE_MARKER_FILE));
    return { createdAt, keptIn };
  } finally {
    rmSync(staged, { recursive: true, force: true });
    release();
  }
}
