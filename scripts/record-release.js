import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { runnerImport } from 'vite';
import { findChromium } from './chromium.js';
import { root } from './toolchain.js';

const [checkout = '', commit = ''] = process.argv.slice(2);
if (!existsSync(join(checkout, 'apps/cli/dist/exxc.js')) || !/^[0-9a-f]{7,40}$/.test(commit)) {
  console.error('Usage: npm run record-release -- BUILT_CHECKOUT COMMIT');
  process.exit(1);
}

const chromium = findChromium();
if (chromium) process.env.EXXC_CHROMIUM = chromium;
console.log('Recording takes about three minutes.');
const { module } = await runnerImport(join(root, 'apps/cli/src/released/testing/record.ts'), { root });
console.log(`Wrote ${relative(root, await module.record(resolve(checkout), commit))}.`);
