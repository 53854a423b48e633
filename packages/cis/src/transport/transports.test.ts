import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildStubLibrary } from '@exx/sandbox';
import { afterAll, beforeAll, describe } from 'vitest';
import { transportTests } from '../suite/transports.ts';

const folder = mkdtempSync(join(tmpdir(), 'exxc-transports-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(process.env.EXXC_TEST_NO_CC === '1' ? ['sandbox'] : ['sandbox', 'stub'])('the %s transport', (kind) => {
  const transport = { kind };
  beforeAll(async () => {
    if (kind === 'stub') transport.library = await buildStubLibrary(folder);
  });
  transportTests(transport);
});
