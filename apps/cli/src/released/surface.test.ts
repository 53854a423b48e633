import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Build, FIXTURES, readJson, releases } from './testing/build.ts';
import { findBreaks, type Surface } from './testing/compare-surfaces.ts';
import { readApi } from './testing/read-api.ts';
import { columnsOf, metricsOf, readSurface } from './testing/read-surface.ts';

describe('the build', () => {
  const build = new Build();
  let current: Surface;
  beforeAll(async () => {
    current = await readSurface(build);
  }, 120_000);
  afterAll(() => build.close());

  test.each(releases())('offers everything that %s did', (release) => {
    expect(findBreaks(readJson(FIXTURES, release, 'surface.json'), current)).toEqual([]);
  });
});

describe('a doctored surface', () => {
  const released = readJson(FIXTURES, 'b69b6c6', 'surface.json');
  function breaksAfter(change) {
    const doctored = structuredClone(released);
    change(doctored);
    return findBreaks(released, doctored);
  }
  /** Sets the part of an entry that the keys lead to, or with undefined removes it. */
  const setting = (keys, value) => (surface) => {
    const parent = keys.slice(0, -1).reduce((part, key) => part[key], surface.entries);
    if (value === undefined) delete parent[keys.at(-1)];
    else parent[keys.at(-1)] = value;
  };
  const USERS = 'route POST /api/v1/users';
  const LIFECYCLE = 'route POST /api/v1/lifecycle';

  test.each([
    'route GET /healthz',
    'route DELETE /api/v1/users/{user}',
    'client event alerts:watch',
    'server event alerts:changed',
    'page /brokers/$broker',
    'page /brokers/ETB001?tab=map',
    'metric exxc_agent_up',
    'export /audit.csv',
    'command exxc exec lifecycle restart',
  ])('without %s is a break', (name) => {
    expect(breaksAfter(setting([name]))).toEqual([`${name} is gone`]);
  });

  // biome-ignore format: one case a line
  test.each([
    ['body.password is gone', [USERS, 'takes', 'body', 'password?']],
    ['body.grants[].role is gone', [USERS, 'takes', 'body', 'grants', '[]', 'role']],
    ['body.mail is now required', [USERS, 'takes', 'body', 'mail'], 'string'],
    ['body.name can no longer be string', [USERS, 'takes', 'body', 'name'], "'olga'"],
    ["body.action can no longer be 'restart'", [LIFECYCLE, 'takes', 'body', 'action'], "'start' | 'stop'"],
    ['body.url is gone', ['route POST /api/v1/notification-channels', 'takes', 'body', 0, 'url?']],
    ['query.limit is gone', ['route GET /api/v1/jobs', 'takes', 'query.limit?']],
    ['reply 202 is gone', [LIFECYCLE, 'gives', 'reply 202']],
    ['reply 202.total can no longer be integer', [LIFECYCLE, 'gives', 'reply 202', 'total'], 'string'],
    ['reply 202.total may now be null', [LIFECYCLE, 'gives', 'reply 202', 'total'], 'integer | null'],
    ['reply.alerts is gone', ['client event alerts:watch', 'gives', 'reply', 'alerts']],
    ['payload.since is now required', ['client event alerts:watch', 'takes', 'payload', 'since'], 'string'],
    ['payload[] has lost its fields', ['server event alerts:changed', 'gives', 'payload', '[]'], 'integer'],
    ['label service is gone', ['metric sag_etb_conv_pending', 'gives', 'label service']],
    ['column user is gone', ['export /audit.csv', 'gives', 'column user']],
    ['json.encoding is gone', ['output of exxc check --json', 'gives', 'json', 'encoding']],
    ['--port is gone', ['command exxc serve', 'takes', '--port?']],
    ['-T is gone', ['command exxc etbinfo', 'takes', '-T?']],
    ['--key is now required', ['command exxc backup', 'takes', '--key'], 'string'],
    ['--json can no longer be switch', ['command exxc check', 'takes', '--json?'], 'string'],
  ])('names the break: %s', (sentence, keys, value = undefined) => {
    expect(breaksAfter(setting(keys, value))).toEqual([`${keys[0]}: ${sentence}`]);
  });

  test('names a change deep in a shared shape at every route and event that has it', () => {
    const breaks = breaksAfter(({ shapes: { Instance } }) => {
      delete Instance.kpis.busyWorkers;
      Instance.status = Instance.status.replace(" | 'FAILED'", '');
    });
    expect(breaks).toContain('route GET /api/v1/instances: reply 200.items[].kpis.busyWorkers is gone');
    expect(breaks).toContain("route GET /api/v1/instances: reply 200.items[].status can no longer be 'FAILED'");
    expect(breaks).toContainEqual(expect.stringMatching(/^server event .*kpis.busyWorkers is gone$/));
  });

  test('with additions, a widened request and a renamed path parameter is no break', () => {
    const breaks = breaksAfter(({ entries, shapes }) => {
      entries['route GET /api/v1/news'] = {};
      entries['command exxc serve'].takes['--quiet?'] = 'switch';
      entries[USERS].takes.body['address?'] = { city: 'string' };
      entries[LIFECYCLE].takes.body.action = 'string';
      shapes.Instance.owner = 'string';
      shapes.Instance.status += " | 'PAUSED'";
      entries['page /brokers/$name'] = {};
      delete entries['page /brokers/$broker'];
    });
    expect(breaks).toEqual([]);
  });
});

describe('doctored output of a console', () => {
  const withEntries = (entries) => ({ entries, shapes: {} });

  test('shows a field that has become required in a request, or optional in a reply', () => {
    const content = (required) => ({
      'application/json': { schema: { type: 'object', properties: { note: { type: 'string' } }, required } },
    });
    const api = (inBody, inReply) =>
      readApi({
        servers: [{ url: '/api/v1' }],
        paths: {
          '/notes': {
            post: {
              requestBody: { required: true, content: content(inBody) },
              responses: { 200: { content: content(inReply) } },
            },
          },
        },
        components: { schemas: {} },
        'x-socket-io': { events: [] },
      });
    expect(findBreaks(api([], ['note']), api(['note'], []))).toEqual([
      'route POST /api/v1/notes: body.note is now required',
      'route POST /api/v1/notes: reply 200.note may now be missing',
    ]);
  });

  test('shows a metric that has lost a label or its samples', () => {
    const metrics = (samples) => withEntries(metricsOf(`# TYPE up gauge\n# TYPE load gauge\n${samples}`));
    expect(findBreaks(metrics('up{a="1",b="2"} 1\nload 3\n'), metrics('up{a="b=\\"2\\""} 1\n'))).toEqual([
      'metric up: label b is gone',
      'metric load: sample is gone',
    ]);
  });

  test('shows a CSV column that has moved, and accepts one at the end', () => {
    const csv = (header) => withEntries({ export: { gives: columnsOf(`\uFEFF${header}\r\n1,2\r\n`) } });
    expect(findBreaks(csv('id,at'), csv('id,user,at'))).toEqual(['export: column at can no longer be number 2']);
    expect(findBreaks(csv('id,at'), csv('id,at,user'))).toEqual([]);
  });
});
