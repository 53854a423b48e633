import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { root } from './toolchain.js';

export const isTest = (file) => /\.test\.tsx?$|\/(testing|suite)\//.test(file);

/** The text of every TypeScript file of the workspaces, by its path from the root. */
export function readSourceFiles() {
  const files = ['apps', 'packages']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => `${group}/${name}/src`))
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((path) => posix.join(folder, path)))
    .filter((file) => /\.tsx?$/.test(file));
  return new Map(files.map((file) => [file, readFileSync(join(root, file), 'utf8')]));
}

/** Every import, re-export and module augmentation, those of types included. */
export const importsOf = (text) =>
  [...text.matchAll(/\b(?:from|import|declare module)\s*\(?'([^']+)'/g)].map(([, specifier]) => specifier);
