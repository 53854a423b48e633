import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildStubLibrary, startBroker } from '@exx/sandbox';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { sizeOf } from '../codec/codec.ts';
import { bytes } from '../fixtures/bytes.ts';
import { infoBlock, scriptedBroker } from '../fixtures/scripted-broker.ts';
import { diagnose } from './diagnose.ts';
import { implausibleFields } from './object-checks.ts';

const folder = mkdtempSync(join(tmpdir(), 'exxc-doctor-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function running(starting) {
  const broker = await starting;
  onTestFinished(() => broker.close());
  return broker;
}
const check = ({ checks }, name) => checks.find((one) => one.name === name);
const PRIVATE = /ALICE|secret|127\.0\.0\.1|exxc-doctor|\.so\b|ETB001/;

describe.each(process.env.EXXC_TEST_NO_CC === '1' ? ['sandbox'] : ['sandbox', 'stub'])('over the %s', (kind) => {
  const transport = { kind };
  beforeAll(async () => {
    if (kind === 'stub') transport.library = await buildStubLibrary(folder);
  });
  async function examine(brokerOptions, options) {
    const broker = await running(startBroker(brokerOptions));
    const result = await diagnose({ brokerId: broker.brokerId, transport, user: 'ALICE', ...options });
    expect(result.report).not.toMatch(PRIVATE);
    expect(result.report).not.toContain(String(broker.port));
    expect(broker.commands).toBe(0);
    return { broker, result };
  }

  test.each([
    [12, 12, 'passed'],
    [8, 8, 'passed'],
    [4, 4, 'skipped'],
  ])('a broker of CIS %i is read at %i, after one logon', async (cisVersion, read, resources) => {
    const { broker, result } = await examine({ cisVersion });
    expect(result).toMatchObject({ ok: true, message: expect.stringContaining('Logged on as ALICE') });
    expect(check(result, 'CIS version').detail).toContain(`version ${read}.`);
    expect(check(result, 'RESOURCE_USAGE').status).toBe(resources);
    expect(check(result, 'PSF')).toMatchObject({
      status: 'unproven',
      detail: expect.stringContaining('proves nothing'),
    });
    expect(broker.logons).toBe(1);
  });

  test('a secured broker gets the password that is asked for, and a wrong one only once', async () => {
    const users = { ALICE: 'right-secret' };
    expect((await examine({ users }, { askPassword: async () => 'right-secret' })).result.ok).toBe(true);
    const { broker, result } = await examine({ users }, { password: 'wrong-secret' });
    expect(result).toMatchObject({ ok: false, code: '00080003' });
    expect(check(result, 'Logon')).toMatchObject({ status: 'failed', remedy: expect.stringContaining('revoke') });
    expect(broker.failedLogons).toBe(1);
  });

  test('an unknown record size in an optional type is only a warning', async () => {
    const { result } = await examine({ recordPadding: { WORKER: 8 } });
    expect([result.ok, check(result, 'WORKER').status]).toEqual([true, 'warning']);
  });

  test('says why a broker of CIS 12 is read at a lower version', async () => {
    const { result } = await examine({ recordPadding: 8, recordPaddingSince: 11 });
    expect(result.ok).toBe(true);
    expect(check(result, 'CIS version').detail).toMatch(
      /version 10\. The broker offers version 12, .* console's table/,
    );
  });

  test('a slow broker gets a warning', async () => {
    const { result } = await examine({ delayMs: 10, cisVersion: 4 }, { slowMs: 10 });
    expect([result.ok, check(result, 'Speed').status]).toEqual([true, 'warning']);
  });

  test('an unknown record size fails the types that status needs, with both sizes in the report', async () => {
    const { result } = await examine({ recordPadding: 8 });
    expect([result.ok, check(result, 'BROKER').status, check(result, 'WORKER').status]).toEqual([
      false,
      'failed',
      'warning',
    ]);
    expect(result.report).toMatch(/SERVICE at CIS version 8: expected records of \d+ bytes, measured \d+/);
  });
});

const overSandbox = ({ brokerId }, options) =>
  diagnose({ brokerId, transport: { kind: 'sandbox' }, user: 'ALICE', ...options });
const asksFor = ({ control, send }, objectType) => control[2] === 1 && send[8] === objectType;

test('a broker that does not answer in time fails the connection', async () => {
  const result = await overSandbox(await running(startBroker({ delayMs: 60_000 })), { timeoutMs: 50 });
  expect(check(result, 'Connection')).toMatchObject({ status: 'failed', detail: expect.stringContaining('50 ms') });
  expect(result.report).not.toMatch(PRIVATE);
});

test('only the first block of a long list is read', async () => {
  const data = infoBlock(900_000, bytes(sizeOf('INFO_SV', 10), {}));
  const broker = await running(scriptedBroker((call) => (asksFor(call, 6) ? { data } : undefined)));
  expect(check(await overSandbox(broker), 'SERVICE').status).toBe('passed');
  expect(broker.calls.filter(({ control }) => control[2] === 2)).toEqual([]);
});

test.each(['00080009', '99990001', 'ALICE   '])(
  "the broker's text with code %j stays out of the report",
  async (code) => {
    const answer = { code, returnValue: 1, text: 'ALICE at 127.0.0.1, secret' };
    const result = await overSandbox(await running(scriptedBroker((call) => (asksFor(call, 6) ? answer : undefined))));
    expect(check(result, 'SERVICE').detail).toContain(answer.text);
    expect(result.report).not.toMatch(PRIVATE);
    expect(result.checks.at(-1)).toMatchObject({ name: 'Other object types', status: 'skipped' });
  },
);

test('a named library that is missing fails without a fallback, and its path stays out of the report', async () => {
  const transport = { kind: 'stub', library: join(folder, 'missing.so') };
  const result = await overSandbox(await running(startBroker()), { transport, fallBackToSandbox: true });
  expect(result).toMatchObject({ ok: false, message: expect.stringContaining(transport.library) });
  expect(result.report).not.toMatch(PRIVATE);
});

test('sums that do not add up and unprintable text are doubted', () => {
  const sound = { 'A-ALLOCATED': 5, 'A-FREE': 2, 'A-USED': 3, 'B-ALLOCATED': 9, NAME: 'Müller' };
  expect(implausibleFields([sound])).toEqual([]);
  expect(implausibleFields([{ ...sound, 'A-USED': 4, NAME: '\u0001' }])).toEqual([
    'A-ALLOCATED is not FREE plus USED',
    'NAME is not printable text',
  ]);
});
