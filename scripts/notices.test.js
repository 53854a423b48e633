import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { NOTICES_FILE, noticesFor, thirdPartyNotices } from './notices.js';
import { root } from './toolchain.js';

const read = (...path) => readFileSync(join(...path), 'utf8');
const packagesIn = (notices) => [...notices.matchAll(/^={80}\n(\S+) \S+ \(.*\)\n={80}$/gm)].map(([, name]) => name);

function folderWith(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'exxc-notices-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

const installed = (name, license, files) =>
  Object.fromEntries(
    Object.entries({ 'package.json': JSON.stringify({ name, version: '1.0.0', license }), ...files }).map(
      ([path, text]) => [`node_modules/${name}/${path}`, text],
    ),
  );

test("the command line's notices name exactly the packages in its bundle", () => {
  const dist = join(root, 'apps/cli/dist');
  // esbuild writes the path of each source file above its code.
  const bundled = readdirSync(dist)
    .filter((name) => name.endsWith('.js'))
    .flatMap((name) => [...read(dist, name).matchAll(/^\/\/ \S*node_modules\/((?:@[^/]+\/)?[^/]+)/gm)])
    .map(([, name]) => name);
  const notices = read(dist, NOTICES_FILE);
  expect(new Set(packagesIn(notices))).toEqual(new Set(bundled));
  expect(notices).toContain(read(root, 'node_modules/commander/LICENSE').trim());
});

test("the web's notices hold the license texts of its libraries", () => {
  const notices = read(root, 'apps/web/dist', NOTICES_FILE);
  expect(packagesIn(notices)).toEqual(expect.arrayContaining(['react', '@mantine/core', '@tabler/icons-react']));
  expect(notices).toContain(read(root, 'node_modules/uplot/LICENSE').trim());
});

test('both notices are in the npm package', () => {
  // Without the scripts, which would build again under the other tests.
  const folder = folderWith({
    'package.json': JSON.stringify({ ...JSON.parse(read(root, 'package.json')), scripts: {} }),
    '.gitignore': read(root, '.gitignore'),
    [`apps/cli/dist/${NOTICES_FILE}`]: '',
    [`apps/web/dist/${NOTICES_FILE}`]: '',
  });
  const listing = execFileSync('npm', ['pack', '--dry-run', '--json'], { cwd: folder, encoding: 'utf8' });
  expect(listing).toContain(`apps/cli/dist/${NOTICES_FILE}`);
  expect(listing).toContain(`apps/web/dist/${NOTICES_FILE}`);
});

test('a web build credits scripts, imported style sheets and fonts, and no package that it left out', async () => {
  const folder = folderWith({
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': "import 'script'; import './main.css';",
    'main.css': "@import 'styles/index.css'; @font-face { font-family: a; src: url('@type/font/a.woff2') }",
    ...installed('script', 'Apache-2.0', { 'index.js': 'alert(1)', LICENSE: 'Script terms', NOTICE: 'Script notice' }),
    ...installed('styles', 'MIT', { 'index.css': 'a { color: red }', 'license.md': 'Style terms' }),
    ...installed('@type/font', 'OFL-1.1', { 'a.woff2': 'glyphs', 'OFL.txt': 'Font terms' }),
    ...installed('unused', 'MIT', { 'index.js': '', LICENSE: 'Other terms' }),
  });
  const options = { root: folder, configFile: false, logLevel: 'silent', build: { assetsInlineLimit: 0 } };
  await build({ ...options, plugins: [thirdPartyNotices()] });
  const notices = read(folder, 'dist', NOTICES_FILE);
  expect(packagesIn(notices)).toEqual(['@type/font', 'script', 'styles']);
  for (const text of ['Script terms', 'Script notice', 'Style terms', 'Font terms']) expect(notices).toContain(text);
});

test('a package without a license file gets the standard text, and one without a license fails the build', () => {
  const folder = folderWith({ ...installed('terse', 'ISC'), ...installed('silent') });
  expect(noticesFor([join(folder, 'node_modules/terse/index.js')])).toContain('Permission to use, copy, modify');
  expect(() => noticesFor([join(folder, 'node_modules/silent/index.js')])).toThrow('silent is bundled');
});
