import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { startConsole, temporaryFolder } from '../../testing/test-console.ts';

test('an asset is sent packed to those who accept that, and one that is gone is a readable 404', async () => {
  const webFolder = temporaryFolder();
  const file = join(webFolder, 'assets/a.js');
  mkdirSync(join(webFolder, 'assets'));
  writeFileSync(file, 'export {};');
  writeFileSync(`${file}.gz`, gzipSync('export {};'));
  const { url } = await startConsole({ webFolder });
  const get = (accepted) => fetch(`${url}/assets/a.js`, { headers: { 'accept-encoding': accepted } });

  for (const [accepted, sent] of [
    ['gzip, br', 'gzip'],
    ['identity', null],
  ]) {
    const reply = await get(accepted);
    expect([reply.headers.get('content-encoding'), await reply.text()]).toEqual([sent, 'export {};']);
    expect(reply.headers.get('content-type')).toContain('javascript');
    expect(reply.headers.get('cache-control')).toContain('immutable');
  }
  rmSync(`${file}.gz`);
  expect(await (await get('gzip')).json()).toMatchObject({ status: 404 });
});
