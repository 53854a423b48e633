import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { root } from './toolchain.js';

const allowed = {
  'apps/cli': ['server', 'sandbox', 'contract', 'cis', 'config', 'host', 'text'],
  'apps/server': ['contract', 'cis', 'config', 'host', 'text'],
  'apps/web': ['contract', 'config', 'text'],
  'packages/config': ['text'],
  'packages/host': ['text'],
  'packages/sandbox': ['cis', 'config', 'text'],
};
const inBrowser = ['apps/web', 'packages/config', 'packages/contract', 'packages/text'];

const isTest = (file) => /\.test\.tsx?$|\/(testing|suite)\//.test(file);
const workspaceOf = (file) => file.split('/').slice(0, 2).join('/');
const featureOf = (file) => /^apps\/web\/src\/features\/([^/]+)/.exec(file)?.[1];

function breach(file, specifier) {
  const workspace = workspaceOf(file);
  if (specifier.startsWith('@exx/')) {
    if (isTest(specifier) && !isTest(file)) return 'imports test code';
    const name = specifier.split('/')[1];
    return isTest(file) || allowed[workspace]?.includes(name) ? null : `${workspace} may not import ${name}`;
  }
  if (specifier.startsWith('node:'))
    return inBrowser.includes(workspace) && !isTest(file) ? 'runs in the browser' : null;
  if (!specifier.startsWith('.')) return null;
  const target = posix.join(posix.dirname(file), specifier);
  if (target !== 'package.json' && workspaceOf(target) !== workspace) return 'reaches into another workspace';
  if (isTest(target) && !isTest(file)) return 'imports test code';
  const foreign = featureOf(target) && featureOf(target) !== featureOf(file);
  return foreign && !file.startsWith('apps/web/src/app/') ? 'only app/ puts features together' : null;
}

test.each([
  ['apps/server/src/a.ts', '@exx/sandbox'],
  ['apps/cli/src/a.ts', '@exx/server/testing/test-estate'],
  ['apps/web/src/a.ts', '@exx/cis'],
  ['packages/host/src/a.ts', '@exx/config'],
  ['packages/config/src/a.ts', 'node:fs'],
  ['packages/text/src/a.ts', 'node:buffer'],
  ['packages/text/src/a.ts', '@exx/config'],
  ['apps/web/src/features/logs/a.ts', '../jobs/b.ts'],
  ['apps/cli/src/a.ts', '../../server/src/b.ts'],
])('%s may not import %s', (file, specifier) => {
  expect(breach(file, specifier)).not.toBeNull();
});

test('every import follows the rules', () => {
  const files = ['apps', 'packages']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => `${group}/${name}/src`))
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((path) => posix.join(folder, path)))
    .filter((file) => /\.tsx?$/.test(file));
  const breaches = files.flatMap((file) =>
    [...readFileSync(join(root, file), 'utf8').matchAll(/\b(?:from|import)\s*\(?'([^']+)'/g)].flatMap(
      ([, specifier]) => {
        const reason = breach(file, specifier);
        return reason ? [`${file} → ${specifier}: ${reason}`] : [];
      },
    ),
  );
  expect(files.length).toBeGreaterThan(100);
  expect(breaches).toEqual([]);
});
