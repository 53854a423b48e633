import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createClient } from '@exx/contract';
import { io } from 'socket.io-client';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { comparable, differences } from './testing/answers.ts';
import { Build, FIXTURES, readJson, releases } from './testing/build.ts';
import { openRecorded, readAnswers, SECRETS, startSurroundings, withDatabase } from './testing/recorded-site.ts';

function buildForThisTest() {
  const build = new Build();
  onTestFinished(() => build.close());
  return build;
}

/** The statement that defines each table, index and trigger, by name. */
const schemaOf = (data) =>
  withDatabase(data, (database) =>
    Object.fromEntries(
      database
        .prepare('SELECT name, sql FROM sqlite_schema')
        .all()
        .map(({ name, sql }) => [name, sql]),
    ),
  );

describe.each(releases())('%s', (release) => {
  const fixture = join(FIXTURES, release);
  const { recordedAt, answers, notInBackup, token, cookie, agentHandshake } = readJson(fixture, 'recording.json');

  describe.each(['data', 'backup'])('its %s, opened by this build', (source) => {
    const build = new Build();
    let opened: Awaited<ReturnType<typeof openRecorded>>;
    beforeAll(async () => {
      opened = await openRecorded(build, fixture, recordedAt, source);
    });
    afterAll(() => build.close());

    test('lets in the handshake of the released agent', async () => {
      const socket = io(opened.url, {
        ...agentHandshake,
        transports: ['websocket'],
        reconnection: false,
        forceNew: true,
      });
      onTestFinished(() => socket.close());
      await new Promise((resolve, reject) => socket.on('connect', resolve).on('connect_error', reject));
      const state = async () => (await opened.api('GET /agents')).items.find(({ name }) => name === 'app01').state;
      await expect.poll(state).toBe('connected');
      socket.close();
      await expect.poll(state).toBe('unreachable');
    });

    test('gives the answers that the release gave, once the agent is back under its old identity', async () => {
      await opened.startAgent(opened.url, opened.folder);
      const lost = async () =>
        differences(answers, await readAnswers(opened, Object.keys(answers), opened.folder))
          .filter(({ path }) => source === 'data' || !notInBackup.includes(path))
          .map(({ text }) => text);
      await expect.poll(lost).toEqual([]);
    });

    test('accepts the old password, token and session', async () => {
      const { url } = opened;
      const signIn = (user) =>
        createClient({ url })('POST /session', { body: { user, password: SECRETS.userPassword } });
      expect(await signIn('olga')).toMatchObject({ user: 'olga' });
      await expect(signIn('former')).rejects.toMatchObject({ problem: { status: 401 } });
      expect(await createClient({ url, token })('GET /session')).toMatchObject({ user: 'olga' });
      expect(await (await fetch(`${url}/api/v1/session`, { headers: { cookie } })).json()).toMatchObject({
        user: 'olga',
      });
    });

    test('decrypts its secrets', async () => {
      // The broker lets nobody in without the password.
      const broker = () => opened.api('GET /brokers/:broker', { params: { broker: 'ETB001' } });
      await expect.poll(broker).toMatchObject({ state: 'online' });
      await opened.api('POST /notification-channels/:channel/test', { params: { channel: '1' } });
      expect(opened.webhookCalls).toContain(SECRETS.webhookPath);
    });

    test('reaches for no other port or process', async () => {
      await opened.stop();
      expect(opened.refusals()).toEqual([]);
    });
  });

  // The recorded database was made by the released migrations, so a change to one of them shows only in a new one.
  test('its database upgrades to the schema of a new one, so no released migration has changed', async () => {
    const build = buildForThisTest();
    const fresh = build.temporaryFolder();
    const [upgraded] = await Promise.all([
      openRecorded(build, fixture, recordedAt, 'data'),
      build.startConsole('serve', fresh),
    ]);
    expect(schemaOf(fresh)).toEqual(schemaOf(upgraded.data));
  });
});

test('a lost or changed value is named, and additions and new wording are not', () => {
  const answer = (...items) => ({ '/users': comparable({ items }) });
  const released = answer({ name: 'olga', roles: ['viewer'], disabled: false, label: 'Olga' }, { name: 'piet' });
  const changed = answer({ name: 'anna' }, { name: 'olga', roles: [], disabled: true, label: 'O.', mail: null });
  expect(differences(released, changed).map(({ text }) => text)).toEqual([
    '/users items olga roles: was ["viewer"], is []',
    '/users items olga disabled: was false, is true',
    '/users items piet: was {"name":"piet"}, is missing',
  ]);
});

test('a confined process reaches neither a port nor a process that it was not given', async () => {
  const build = buildForThisTest();
  const { broker, refusals } = await startSurroundings(build);
  // Both belong to this test: the broker's second port, and the confined process itself.
  const [, otherPort] = broker.secondBrokerId.split(':');
  const script = `
    require('node:net').connect(${otherPort}, '127.0.0.1').on('error', () => {}).unref();
    try { process.kill(process.pid, 'SIGKILL'); } catch {}`;
  await promisify(execFile)(process.execPath, ['-e', script], { env: build.env });
  expect(refusals()).toEqual([`connect to 127.0.0.1:${otherPort}`, expect.stringMatching(/^signal process \d+$/)]);
});
