import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, launch, test } from './fixtures.ts';

const checkout = fileURLToPath(new URL('..', import.meta.url));
// `npm test` leaves its own settings in the environment, which a user's shell would not have.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local|package|lifecycle)/.test(name)),
);
const npm = (cwd, ...args) =>
  promisify(execFile)('npm', [...args, '--prefer-offline', '--no-audit', '--no-fund'], { cwd, env });

const gitUrl = `git+${pathToFileURL(checkout)}`;

async function installInProject(site, source) {
  writeFileSync(join(site, 'package.json'), '{"private": true}');
  await npm(site, 'install', source);
  return join(site, 'node_modules/.bin/exxc');
}

/** Each installs into the empty folder `site`, and returns the path of `exxc`. */
const installers = {
  async 'npm pack'(site) {
    await npm(checkout, 'pack', '--pack-destination', site);
    const [tarball] = readdirSync(site);
    return installInProject(site, join(site, tarball));
  },
  'a git URL': (site) => installInProject(site, gitUrl),
  async 'a git URL, globally'(site) {
    await npm(site, 'install', '--global', '--install-links', '--prefix', site, gitUrl);
    return join(site, 'bin/exxc');
  },
};

for (const [name, install] of Object.entries(installers)) {
  test(`installed from ${name}, the demo serves live KPIs and asks no other host`, async ({ page, scratch }) => {
    test.setTimeout(420_000);
    const site = join(scratch, 'site');
    mkdirSync(site);
    const demo = await launch(join(scratch, 'data'), ['demo'], await install(site));
    try {
      const origins = new Set();
      page.on('request', (request) => origins.add(new URL(request.url()).origin));
      await page.goto(demo.link);
      await page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: 'Instances' }).click();
      await expect(page.getByRole('row', { name: /Payroll/ })).toContainText(/ONLINE.*critical/i);
      const table = page.getByRole('table', { name: 'Instances' });
      const first = await table.innerText();
      await expect.poll(() => table.innerText()).not.toBe(first);
      expect([...origins]).toEqual([demo.url]);
    } finally {
      await demo.stop();
    }
  });
}
