import { spawnSync } from 'node:child_process';
import { findChromium, onPath } from './chromium.js';
import { run, turbo } from './toolchain.js';

/** Tries the system's package manager, without ever asking for a password. */
function installPackages(...packages) {
  if (!onPath('apt-get')) return;
  const [command, ...prefix] = process.getuid?.() === 0 ? ['env'] : ['sudo', '-n', 'env'];
  for (const args of [['update'], ['install', '-y', '--no-install-recommends', ...packages]]) {
    spawnSync(command, [...prefix, 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args], { stdio: 'inherit' });
  }
}

turbo('build', 'typecheck');
run('npm', ['run', 'lint']);
run('npm', ['run', 'unused']);

if (!onPath('cc')) installPackages('gcc', 'libc6-dev');
if (!onPath('cc')) {
  console.error('There is no C compiler (cc), which the tests of the stub transport need.');
  if (process.env.CI) process.exit(1);
  console.error('They are skipped.');
  process.env.EXXC_TEST_NO_CC = '1';
}
// The commands launcher is tested against real supervisors. Without them, those tests are skipped outside CI.
if (!onPath('supervisord') || !onPath('runsv')) installPackages('supervisor', 'runit');
if (!findChromium()) installPackages('chromium', 'fonts-liberation');
if (!findChromium()) run('npx', ['playwright', 'install', 'chromium']);

run('npx', ['vitest', 'run']);
run('npx', ['playwright', 'test']);
