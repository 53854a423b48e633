import { chmodSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createLocalHost } from '@exx/host';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../../testing/test-console.ts';
import { scan } from './scan.ts';

// No folder is closed to root.
test.skipIf(process.getuid?.() === 0)('names a folder that it may not list', async () => {
  const root = temporaryFolder();
  mkdirSync(join(root, 'closed'), { mode: 0 });
  onTestFinished(() => chmodSync(join(root, 'closed'), 0o700));
  const { unreadable } = await scan(createLocalHost({ root }), []);
  expect(unreadable).toEqual([{ path: 'closed', message: expect.stringContaining('EACCES') }]);
});
