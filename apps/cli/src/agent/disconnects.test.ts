import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createLocalHost } from '@exx/host';
import { createRemoteHost } from '@exx/host/remote';
import { addServer, buildStubLibrary, createInstallation, startBroker } from '@exx/sandbox';
import { generate } from 'selfsigned';
import { expect, onTestFinished, test } from 'vitest';
import { openConsole, scratch, startAgent, startRelay } from './testing/test-agent.ts';

async function behindRelay({ tls, stub } = {}) {
  const hub = await openConsole({ tls });
  const relay = await startRelay(hub.port);
  const root = scratch();
  // The API client does not trust the test's certificate.
  const token = 'exxj_test';
  const tokenHash = createHash('sha256').update(token).digest('hex');
  await hub.services.store.insertInto('agents').values({ name: 'far', tokenHash, tokenExpiresAt: '9999' }).execute();
  hub.services.installations.addLink('far');
  const url = `${tls ? 'https' : 'http'}://127.0.0.1:${relay.port}`;
  const flags = { console: url, folder: [root], data: scratch(), ca: tls?.certFile, stub };
  const agent = startAgent(flags, token);
  await hub.connected();
  const host = createRemoteHost(hub.link(), { root });
  onTestFinished(() => host.close());
  writeFileSync(join(root, 'count.sh'), '#!/bin/sh\necho ran >> runs\necho done\n', { mode: 0o755 });
  const runs = () => (existsSync(join(root, 'runs')) ? readFileSync(join(root, 'runs'), 'utf8') : '');
  async function cut() {
    relay.cut();
    await expect.poll(() => hub.link().outage).not.toBeNull();
  }
  return { hub, relay, root, flags, agent, host, runs, cut };
}

async function certificate() {
  const extensions = [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }];
  const pems = await generate([{ name: 'commonName', value: 'console' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions,
  });
  const [certFile, keyFile] = ['cert.pem', 'key.pem'].map((name) => join(scratch(), name));
  writeFileSync(certFile, pems.cert);
  writeFileSync(keyFile, pems.private, { mode: 0o600 });
  return { certFile, keyFile };
}

const count = { program: 'count.sh', args: [], cwd: '.' };

test('over TLS, commands whose replies are lost run once and give their results', async () => {
  const { relay, root, flags, host, runs, cut } = await behindRelay({ tls: await certificate() });
  writeFileSync(
    join(root, 'wait.sh'),
    '#!/bin/sh\ntrap "echo ran >> runs" TERM\necho >up\nfor n in $(seq 600); do sleep 0.1; done\n',
    { mode: 0o755 },
  );
  const waiting = await host.start({ ...count, program: 'wait.sh', outputFile: 'out' });
  onTestFinished(() => createLocalHost({ root }).signal(waiting, 'SIGKILL'));
  await expect.poll(() => existsSync(join(root, 'up'))).toBe(true);

  relay.losing = 'replies';
  const results = Promise.all([
    host.run(count, 20_000),
    host.start({ ...count, outputFile: 'out' }),
    host.signal(waiting, 'SIGTERM'),
    // A second attempt would find the file there, and fail.
    host.writeFile('new', Buffer.from('x'), { expect: null }),
  ]);
  await expect.poll(() => existsSync(join(root, 'new')) && runs()).toBe('ran\n'.repeat(3));
  await cut();
  await expect(host.stat('new')).rejects.toThrow('The host far is unreachable');
  relay.open = true;
  expect(await results).toMatchObject([{ output: 'done\n' }, { pid: expect.any(Number) }, true, undefined]);
  await host.run(count, 20_000);
  expect(runs()).toBe('ran\n'.repeat(4));

  const distrustful = startAgent({ ...flags, ca: undefined });
  await expect.poll(() => distrustful.reports.join()).toMatch(/self.signed certificate/);
});

test('a lost command runs once on return, and is unknown if the agent restarts or stays away', async () => {
  const { hub, relay, flags, agent, host, runs, cut } = await behindRelay();
  relay.losing = 'calls';
  const delayed = host.run(count, 20_000);
  await cut();
  relay.open = true;
  await delayed;
  expect(runs()).toBe('ran\n');

  relay.losing = 'replies';
  const forgotten = host.run(count, 20_000).catch((error) => error.message);
  await expect.poll(runs).toBe('ran\nran\n');
  await cut();
  await agent.stop();
  relay.open = true;
  startAgent(flags);
  expect(await forgotten).toContain('restarted. It is unknown');

  hub.link().recoverMs = 1;
  relay.losing = 'calls';
  const abandoned = host.run(count, 20_000).catch((error) => error.message);
  await cut();
  expect(await abandoned).toContain('It is unknown whether');
  relay.open = true;
  await hub.connected();
  await host.describe();
  expect(runs()).toBe('ran\nran\n');
});

test('a log tail gets every line once, across cuts', async () => {
  const { hub, relay, root, host, cut } = await behindRelay();
  const [written, seen] = [[], []];
  function write(lines) {
    const more = Array.from({ length: lines }, (_, n) => `line ${written.length + n} ${'x'.repeat(200)}`);
    written.push(...more);
    appendFileSync(join(root, 'log'), `${more.join('\n')}\n`);
  }
  write(1);
  host.followLog('log', 0, (event) => seen.push(...(event.lines ?? [])));
  for (const losing of ['replies', 'calls', null]) {
    await expect.poll(() => seen.length).toBe(written.length);
    relay.losing = losing;
    write(10_000);
    await cut();
    write(10);
    relay.open = true;
    await hub.connected();
  }
  await expect.poll(() => seen.length).toBe(written.length);
  expect(seen.join() === written.join()).toBe(true);
});

test.skipIf(process.env.EXXC_TEST_NO_CC === '1')(
  'instances are UNKNOWN and run on while the agent is away',
  async () => {
    const { hub, relay, root, cut } = await behindRelay({ stub: await buildStubLibrary(scratch()) });
    const broker = await startBroker();
    onTestFinished(() => broker.close());
    const { brokerId } = broker;
    await createInstallation(root);
    const files = await addServer(root, {
      kind: 'RpcServerImsConnect',
      name: 'Pay',
      brokerId,
      address: 'RPC/PAY/CALLNAT',
    });
    const local = createLocalHost({ root });
    const kill = async () => {
      for (const process of await local.findProcesses(files.configFile)) await local.signal(process, 'SIGKILL');
    };
    onTestFinished(kill);
    expect(await hub.api('POST /broker-tests', { body: { brokerId, agent: 'far' } })).toMatchObject({ ok: true });
    await hub.api('POST /brokers', { body: { name: 'ETB001', brokerId, agent: 'far', pollWatchedMs: 250 } });
    await hub.api('POST /installations', { body: { name: 'a', host: 'far', root } });
    const { id } = await hub.api('POST /installations/:installation/adoptions', {
      params: { installation: 'a' },
      body: files,
    });
    const params = { installation: 'a', id };
    let { api } = hub;
    const view = () => api('GET /instances/:installation/:id', { params });
    async function act(action = 'start') {
      const job = await api('POST /instances/:installation/:id/lifecycle', { params, body: { action } });
      const read = () => api('GET /jobs/:job', { params: { job: String(job.id) } });
      await expect.poll(async () => (await read()).status).not.toBe('RUNNING');
      return JSON.stringify(await read());
    }
    const unknown = { status: 'UNKNOWN', statusReason: expect.stringContaining('far is unreachable'), failure: null };

    await cut();
    for (const action of ['start', 'stop']) expect(await act(action)).toContain('far is unreachable');
    expect(await view()).toMatchObject(unknown);
    relay.open = true;
    await hub.connected();
    await act();
    const { pid, status } = await view();
    expect(status).toBe('ONLINE');

    await cut();
    await hub.close();
    ({ api } = await openConsole({ dataFolder: hub.dataFolder, port: hub.port }));
    await expect.poll(() => view().catch(() => null)).toMatchObject(unknown);
    relay.open = true;
    await expect.poll(view).toMatchObject({ status: 'ONLINE', pid });

    relay.cut();
    await expect.poll(view).toMatchObject(unknown);
    await kill();
    relay.open = true;
    await expect.poll(view).toMatchObject({ status: 'FAILED', failure: { signal: 'SIGKILL' } });
  },
);
