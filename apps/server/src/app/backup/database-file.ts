import Database from 'libsql';

export function withDatabase<Result>(file: string, work: (database: Database.Database) => Result): Result {
  const database = new Database(file, { timeout: 5000 });
  try {
    return work(database);
  } finally {
    database.close();
  }
}

export function requireIntact(database: Database.Database, name: string): void {
  const [first] = database.prepare('PRAGMA integrity_check(1)').all() as { integrity_check: string }[];
  if (first?.integrity_check !== 'ok') throw new Error(`The database in ${name} is damaged: ${first?.integrity_check}`);
}
