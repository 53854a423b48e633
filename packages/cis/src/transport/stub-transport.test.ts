import { execFile, execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { buildStubLibrary, startBroker } from '@exx/sandbox';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { encodeControlBlock } from '../codec/control-block.ts';
import { CisClient } from '../index.ts';
import { stubCandidates } from './stub-transport.ts';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'exxc-stub-'));
afterAll(() => rmSync(folder, { recursive: true }));

function faultyStub(...flags) {
  const library = join(mkdtempSync(join(folder, 'lib-')), 'libbroker.so');
  const defines = [...flags, `PID_FILE="${library}.pid"`].map((flag) => `-D${flag}`);
  execFileSync('cc', ['-shared', '-fPIC', ...defines, '-o', library, here('../fixtures/faulty-stub.c')]);
  const pid = async () => {
    await expect.poll(() => readFileSync(`${library}.pid`, 'utf8')).toMatch(/\n/);
    return Number(readFileSync(`${library}.pid`, 'utf8'));
  };
  return { library, pid };
}

function runs(pid) {
  try {
    process.kill(pid, 0);
    // In a container nobody may collect an orphan that has ended.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

function clientFor(library, timeoutMs = 30_000) {
  const client = new CisClient({
    brokerId: 'ETB001::NET',
    transport: { kind: 'stub', library },
    user: 'OPS',
    timeoutMs,
  });
  onTestFinished(() => client.close());
  return client;
}

test('looks for the default names, then under EXXDIR, unless a library is named', () => {
  expect(stubCandidates(undefined, 'linux', '/opt/exx')).toEqual([
    'libbroker.so',
    'broker.so',
    '/opt/exx/lib/libbroker.so',
    '/opt/exx/lib/broker.so',
  ]);
  expect(stubCandidates(undefined, 'win32', 'C:\\EntireX')).toEqual(['broker.dll', 'C:\\EntireX\\bin\\broker.dll']);
  expect(stubCandidates('/a/b.so', 'linux', '/opt/exx')).toEqual(['/a/b.so']);
});

test('names a library that is missing, or is no library', async () => {
  writeFileSync(join(folder, 'text.so'), 'text');
  for (const library of [join(folder, 'missing.so'), join(folder, 'text.so')]) {
    await expect(clientFor(library).connect()).rejects.toMatchObject({
      kind: 'stub',
      message: expect.stringContaining(`Tried ${library}`),
    });
  }
});

describe.skipIf(process.env.EXXC_TEST_NO_CC === '1')('a faulty library', () => {
  test.each([
    [['NO_SYMBOL'], /Cannot find function 'broker'/],
    [['CRASH'], /libbroker\.so crashed \(SIGSEGV\)/],
    [['CRASH', 'ON_LOAD'], /libbroker\.so crashed \(SIGSEGV\)/],
    [['EXIT'], /crashed \(exit code 3\)/],
  ])('%j is reported', async (flags, message) => {
    await expect(clientFor(faultyStub(...flags).library).connect()).rejects.toMatchObject({
      kind: 'stub',
      message: expect.stringMatching(message),
    });
  });

  test.concurrent.for([
    [['HANG'], 'timeout'],
    [['HANG', 'ON_LOAD'], 'stub'],
  ])('%j is ended at the time limit', async ([flags, kind], { expect }) => {
    const { library } = faultyStub(...flags);
    const client = new CisClient({
      brokerId: 'ETB001::NET',
      transport: { kind: 'stub', library },
      user: 'OPS',
      timeoutMs: 3000,
    });
    await expect(client.connect()).rejects.toMatchObject({ kind, message: expect.stringContaining('within 3000 ms') });
    await expect.poll(() => runs(Number(readFileSync(`${library}.pid`, 'utf8')))).toBe(false);
  });

  test('that hangs does not hold up closing', async () => {
    const { library, pid } = faultyStub('HANG');
    const client = clientFor(library, 600_000);
    const failure = client.connect().catch((error) => error);
    const child = await pid();
    await client.close();
    expect(await failure).toMatchObject({ kind: 'closed' });
    await expect.poll(() => runs(child)).toBe(false);
  });

  test('that hangs does not outlive a killed parent', async () => {
    const { library, pid } = faultyStub('HANG');
    const script = `
      const [program, library, control] = process.argv.slice(1);
      const child = require('node:child_process').fork(program, [process.pid], { serialization: 'advanced', execArgv: [] });
      const requests = [{ type: 'load', candidates: [library] }, { type: 'call', control: Buffer.from(control, 'hex'), send: Buffer.alloc(0) }];
      child.on('message', () => child.send(requests.shift()));`;
    const parent = spawn(process.execPath, [
      '-e',
      script,
      here('../../dist/stub-process.js'),
      library,
      encodeControlBlock(2, {}).toString('hex'),
    ]);
    onTestFinished(() => void parent.kill('SIGKILL'));
    const child = await pid();
    expect(runs(child)).toBe(true);
    parent.kill('SIGKILL');
    await expect.poll(() => runs(child)).toBe(false);
  });
});

describe.skipIf(process.env.EXXC_TEST_NO_CC === '1')('a working library', () => {
  async function setUp() {
    const broker = await startBroker();
    onTestFinished(() => broker.close());
    const exxdir = mkdtempSync(join(folder, 'exx-'));
    const connect = (library) => {
      const client = new CisClient({ brokerId: broker.brokerId, transport: { kind: 'stub', library }, user: 'OPS' });
      onTestFinished(() => client.close());
      return client;
    };
    return { broker, exxdir, connect, library: await buildStubLibrary(join(exxdir, 'lib')) };
  }

  test('is found through EXXDIR', async () => {
    const { exxdir, connect } = await setUp();
    vi.stubEnv('EXXDIR', exxdir);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(await connect().connect()).toMatchObject({ stubVersion: expect.stringContaining('Stub SANDBOX') });
  });

  test('is loaded afresh by the request after a crash', async () => {
    const { library, connect } = await setUp();
    const crashing = faultyStub('CRASH').library;
    const client = connect(crashing);
    await expect(client.info('BROKER')).rejects.toMatchObject({ kind: 'stub' });
    renameSync(library, crashing);
    expect((await client.info('BROKER')).items).toHaveLength(1);
  });

  test('serves the threads of a C client, each at its own ACI version', async () => {
    const { broker, library } = await setUp();
    const program = join(folder, 'aci-client');
    execFileSync('cc', ['-pthread', '-o', program, here('../fixtures/aci-client.c'), library]);
    const { stdout } = await promisify(execFile)(program, [broker.brokerId]);
    expect(stdout.trim().split('\n').sort()).toEqual(
      ['04', '08', '10', '12'].map((version) => `${version} 0 00000000 ETB001`),
    );
    expect(broker.logons).toBe(4);
  });
});

const hasDeepBind = process.platform === 'linux' && 'glibcVersionRuntime' in process.report.getReport().header;

test.skipIf(process.env.EXXC_TEST_NO_CC === '1' || !hasDeepBind)(
  "a stub binds to its own zlib, not Node's",
  async () => {
    const own = mkdtempSync(join(folder, 'lib-'));
    const compile = (...args) =>
      execFileSync('cc', ['-shared', '-fPIC', here('../fixtures/own-zlib.c'), ...args], { cwd: own });
    compile('-DZLIB', '-o', 'libownz.so');
    compile('-o', 'libbroker.so', '-L.', '-lownz', `-Wl,-rpath,${own}`);
    await expect(clientFor(join(own, 'libbroker.so')).connect()).rejects.toThrow('without an error code: own zlib');
  },
);
