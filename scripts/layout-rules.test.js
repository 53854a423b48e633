import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { isTest, readSourceFiles } from './source-files.js';

const production = [...readSourceFiles()].filter(([file]) => !isTest(file));

const BUILDER_CALL = /\.(?:selectFrom|insertInto|replaceInto|updateTable|deleteFrom|\w+Join)\(\s*'(\w+)/g;
const RAW_SQL = /\bsql(?:<[^`]*>)?`([^`]*)`/g;
const TABLE_IN_SQL = /\b(?:FROM|JOIN|INTO|UPDATE)\s+(?!SET\b)(\w+)/gi;

const captures = (text, pattern) => [...text.matchAll(pattern)].map(([, capture]) => capture);
const tablesIn = (text) => [
  ...captures(text, BUILDER_CALL),
  ...captures(text, RAW_SQL).flatMap((statement) => captures(statement, TABLE_IN_SQL)),
];

// Migrations and backups deal with the whole database.
const queries = production
  .filter(([file]) => !/^apps\/server\/src\/(platform\/store|app\/backup)\//.test(file))
  .flatMap(([file, text]) => tablesIn(text).map((table) => ({ file, table })));

test('tables are found in built and in raw queries', () => {
  expect(tablesIn("store.selectFrom('jobs'); sql<Row>`SELECT * FROM users`")).toEqual(['jobs', 'users']);
});

test('SQL stays in store modules', () => {
  expect(queries.length).toBeGreaterThan(50);
  expect(queries.filter(({ file }) => !file.endsWith('-store.ts'))).toEqual([]);
});

test('each table is used by one feature', () => {
  const owners = new Map(queries.map(({ file, table }) => [table, posix.dirname(file)]));
  expect(queries.filter(({ file, table }) => owners.get(table) !== posix.dirname(file))).toEqual([]);
});

test('no production file is named like a test or a catch-all', () => {
  expect(production.map(([file]) => file).filter((file) => /(-test|utils|helpers|manager)\.tsx?$/.test(file))).toEqual(
    [],
  );
});
