import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { syncToDisk } from '../../platform/secrets/private-file.ts';
import { readKey } from '../../platform/secrets/vault.ts';
import { DATABASE_FILE, formatOf, KEY_FILE, requireDatabase } from '../../platform/store/store.ts';
import { pack, TOKEN_FILE } from './archive.ts';
import { requireIntact, withDatabase } from './database-file.ts';

/** Copies the data as of one instant, while a console may be writing. Resolves to the size of the file. */
export async function backUp(dataFolder: string, file: string): Promise<number> {
  const source = join(dataFolder, DATABASE_FILE);
  requireDatabase(source);
  if (existsSync(file)) throw new Error(`${file} exists already. Choose another name.`);
  if (!existsSync(dirname(file))) throw new Error(`The folder ${dirname(file)} does not exist.`);
  const key = readKey(join(dataFolder, KEY_FILE)).toString('base64');
  const tokenFile = join(dataFolder, TOKEN_FILE);
  const adminToken = existsSync(tokenFile) ? readFileSync(tokenFile, 'utf8').slice(0, 500) : undefined;

  const tempFolder = mkdtempSync(join(dirname(file), '.exxc-backup-'));
  try {
    const [copy, packed] = [join(tempFolder, DATABASE_FILE), join(tempFolder, 'packed')];
    const createdAt = new Date().toISOString();
    withDatabase(source, (database) => {
      formatOf(database, source);
      database.prepare('VACUUM INTO ?').run([copy]);
    });
    withDatabase(copy, (database) => requireIntact(database, dataFolder));
    await pack({ createdAt, key, adminToken }, copy, packed);
    syncToDisk(packed);
    renameSync(packed, file);
    syncToDisk(dirname(file));
    return statSync(file).size;
  } finally {
    rmSync(tempFolder, { recursive: true, force: true });
  }
}
