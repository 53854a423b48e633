import { hostname } from 'node:os';
import { routes } from '@exx/contract';
import { SANDBOX_PROCESS, setFault } from '@exx/sandbox';
import { expect, test } from 'vitest';
import { isAlive, POOL, sandboxPidsWith, startSite, stepsOf } from '../../testing/test-site.ts';

const broker = { broker: 'ETB001' };

test('an unadopted replica with the same user ID is listed as unclaimed, and lives through a stop', async () => {
  const site = await startSite();
  const [own, other] = [await site.layOut('Own'), await site.layOut('Other')];
  const [ownPid, otherPid] = [site.byHand(own.argv), site.byHand(other.argv)];
  await site.awaitServers(4);
  const ref = await site.adopt(own.files);
  expect(await site.instance(ref)).toMatchObject({
    status: 'ONLINE',
    pid: ownPid,
    kpis: { activeWorkers: 2 },
    shared: false,
    guessed: false,
  });
  const ownership = await site.ownership(ref);
  expect(routes['GET /instances/:installation/:id/ownership'].response.parse(ownership)).toMatchObject({
    process: { pid: ownPid, proof: 'config-file' },
    workers: { proof: 'process-id' },
    unclaimed: [{ userId: 'IMSRPCServer', processId: String(otherPid), servers: 2 }],
  });
  expect((await site.api('GET /brokers/:broker/services', { params: broker })).items).toMatchObject([{ unclaimed: 2 }]);

  expect(stepsOf(await site.act(ref, 'stop'))).toContain('Asking its 2 servers');
  expect((await site.registered()).map((server) => Number(server['PROCESS-ID']))).toEqual([otherPid, otherPid]);
  expect(await site.instance(ref)).toMatchObject({ status: 'STOPPED' });
  expect((await site.act(ref, 'start')).error).toBeNull();
});

test('without process IDs the workers are a marked guess, which gets no command and blocks no restart', async () => {
  const site = await startSite({ broker: { cisVersion: 8 } });
  const [own, other] = [await site.layOut('Own'), await site.layOut('Other')];
  const [, otherPid] = [site.byHand(own.argv), site.byHand(other.argv)];
  await site.awaitServers(4);
  const ref = await site.adopt(own.files);
  expect(await site.instance(ref)).toMatchObject({ guessed: true, shared: true });
  // More servers than its file allows speak against the administrator's word.
  await site.setUp(ref, { vouched: true });
  expect(stepsOf(await site.act(ref, 'restart'))).toMatch(/none was sent a command[\s\S]*Registered$/);
  await expect.poll(() => site.instance(ref)).toMatchObject({ status: 'ONLINE', kpis: { activeWorkers: 2 } });
  await site.setUp(ref, { vouched: false });
  expect(stepsOf(await site.act(ref, 'stop'))).toContain('none was sent a command');
  expect([isAlive(otherPid), (await site.registered()).length]).toEqual([true, 2]);
  expect((await site.instance(ref)).status).toBe('STOPPED');
});

test('a word given for one user ID lapses when the file names another', async () => {
  const site = await startSite({ broker: { cisVersion: 8 } });
  const ref = await site.adopt((await site.layOut('Own')).files);
  expect((await site.setUp(ref, { vouched: true })).vouched).toBe(true);
  const params = { ...ref, type: 'BROKER' };
  const { version } = await site.api('GET /instances/:installation/:id/configuration/:type', { params });
  await site.api('PATCH /instances/:installation/:id/configuration/:type', {
    params,
    body: { version, fields: { BrokerUser: 'ELSE' } },
  });
  expect((await site.api('GET /instances/:installation/:id/setup', { params: ref })).vouched).toBe(false);
});

test('stopping an observed service of two users needs a choice, and reaches only the chosen', async () => {
  const places = { CICSA: { hostName: 'mvs1', ipAddress: '192.0.2.1', processId: 'JOB00017' } };
  const site = await startSite({ broker: { participantHost: (user) => places[user] } });
  await site.hold({ address: POOL, workers: 2, userId: 'CICSA' });
  await site.hold({ address: POOL, workers: 1, userId: 'CICSB' });
  await site.awaitServers(3);
  const params = await site.api('POST /brokers/:broker/observations', { params: broker, body: { address: POOL } });
  const stop = (servers) =>
    site.api('POST /instances/:installation/:id/lifecycle', { params, body: { action: 'stop', servers } });
  expect(await site.ownership(params)).toMatchObject({
    mustChoose: true,
    workers: { groups: [{ key: 'CICSA@mvs1/JOB00017', servers: 2 }, { userId: 'CICSB' }] },
  });
  await expect(stop()).rejects.toMatchObject({
    problem: {
      code: 'choose-servers',
      detail: expect.stringContaining('2 servers of user CICSA on mvs1 (job JOB00017)'),
    },
  });
  const { items } = await site.api('POST /lifecycle', { body: { action: 'stop', instances: [params] } });
  expect(items).toMatchObject([{ status: 'ERROR', error: expect.stringContaining('Choose') }]);
  await expect(stop(['NOBODY@mvs1'])).rejects.toThrow('has no servers');
  expect(site.broker.commands).toBe(0);
  expect((await site.finished(await stop(['CICSA@mvs1/JOB00017']))).error).toBeNull();
  expect((await site.registered()).map((server) => server['USER-ID'])).toEqual(['CICSB']);
});

test.each([8, 12])(
  "at CIS %i a replica that connects over loopback is on the broker's host, not on every host",
  async (cisVersion) => {
    const site = await startSite({ broker: { cisVersion } });
    const { installations } = site.services;
    // The broker and the held replica are on this machine, and the installation believes that it is elsewhere.
    installations.namesOfHost = () => ['host-b', 'localhost', '127.0.0.1', '::1', '192.0.2.2'];
    await site.hold({ address: POOL, workers: 2, userId: 'IMSRPCServer' });
    await site.awaitServers(2);
    const own = await site.layOut('B');
    const ref = await site.adopt(own.files);
    expect(await site.instance(ref)).toMatchObject({ status: 'STOPPED', kpis: { activeWorkers: 0 } });
    await setFault(own.path, 'hang-before-logon');
    site.byHand(own.argv);
    await expect
      .poll(() => site.instance(ref))
      .toMatchObject({ status: 'UNRESPONSIVE', statusReason: expect.stringContaining(hostname()) });
    await site.setUp(ref, { vouched: true });
    await site.act(ref, 'stop');
    expect(await site.registered()).toHaveLength(2);
  },
);

test.each([8, 12])('at CIS %i a replica that hangs before its logon is not ONLINE', async (cisVersion) => {
  const site = await startSite({ broker: { cisVersion } });
  const [well, hung] = [await site.layOut('Well'), await site.layOut('Hung')];
  await setFault(hung.path, 'hang-before-logon');
  for (const { argv } of [well, hung]) site.byHand(argv);
  await site.awaitServers(2);
  const refs = [await site.adopt(well.files), await site.adopt(hung.files)];
  expect(await Promise.all(refs.map(site.instance))).toMatchObject([
    { status: 'ONLINE', kpis: { activeWorkers: 2 } },
    { status: 'UNRESPONSIVE', kpis: { activeWorkers: 0 } },
  ]);
  const metrics = await fetch(`${site.url}/metrics`, { headers: { authorization: `Bearer ${site.token}` } });
  expect(await metrics.text()).toMatch(/^exxc_instance_up\{[^}]*Hung[^}]*\} 0$/m);
});

test.each([8, 12])(
  'at CIS %i servers that could be the instance block a start and the removal of its file',
  async (cisVersion) => {
    const site = await startSite({ broker: { cisVersion } });
    const own = await site.layOut('Own', { kind: 'RpcServerJava' });
    // Nothing on its command line says what it is or which file it reads.
    site.byHand([process.execPath, SANDBOX_PROCESS, 'server', 'RpcServerJava'], { cwd: own.folder });
    await site.awaitServers(2);
    const ref = await site.adopt(own.files);
    const reason = /2 servers of user JavaServer .* could be it\. If that is this instance/;
    expect(await site.instance(ref)).toMatchObject({
      status: 'UNKNOWN',
      statusReason: expect.stringMatching(reason),
      kpis: { activeWorkers: null },
    });
    for (const action of ['start', 'stop']) expect((await site.act(ref, action)).error).toMatch(reason);
    await expect(site.act(ref, 'restart')).rejects.toThrow(reason);
    await expect(site.remove(ref)).rejects.toThrow(reason);
    expect([(await site.instance(ref)).status, sandboxPidsWith(own.path), (await site.registered()).length]).toEqual([
      'UNKNOWN',
      [],
      2,
    ]);
  },
);

test.each([8, 12])(
  "at CIS %i a dead process's servers, which the broker still lists, are nobody's",
  async (cisVersion) => {
    const site = await startSite({ broker: { cisVersion, keepsDeadServers: true } });
    const ref = await site.adopt((await site.layOut('Own')).files);
    await site.act(ref, 'start');
    process.kill((await site.instance(ref)).pid, 'SIGKILL');
    await expect.poll(() => site.instance(ref)).toMatchObject({ status: 'FAILED', kpis: { activeWorkers: 0 } });
    expect((await site.act(ref, 'start')).error).toBeNull();
    await site.awaitServers(4);
    expect(await site.instance(ref)).toMatchObject({ status: 'ONLINE', kpis: { activeWorkers: 2 }, shared: false });
  },
);
