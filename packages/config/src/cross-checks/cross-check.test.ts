import { expect, it } from 'vitest';
import { crossCheck, readConfig } from '../index.ts';

const instance = (name, kind, format, text, more) => ({
  name,
  kind,
  document: readConfig(Buffer.from(text), { format }),
  sameHost: true,
  ...more,
});
const broker = (global = '', own = '', more = {}) =>
  instance(
    'ETB001',
    'Broker',
    'attributes',
    `DEFAULTS=BROKER, BROKER-ID=ETB001\n${global}\nDEFAULTS=TCP, PORT=1971\nDEFAULTS=SERVICE\nCLASS=RPC, SERVER=A, SERVICE=CALLNAT\n${own}`,
    more,
  );
const cobol = (name, text = '', more = {}) =>
  instance(
    name,
    'RpcServerMicroFocus',
    'cfg',
    `brokerid=localhost:1971\nclass=RPC\nservername=A\nservice=CALLNAT\nuserid=${name}\n${text}`,
    more,
  );
const check = (file, others, live) =>
  crossCheck(file, { others, live }).map(({ line, severity, code }) => `${line} ${severity} ${code}`);
const scale = 'workermodel=(SCALE,2,4)';
const ims = instance(
  'I',
  'RpcServerImsConnect',
  'properties',
  'entirex.server.brokerid=localhost:1971\nentirex.server.serveraddress=RPC/A/CALLNAT',
);

it.each([
  ['a sound pair', cobol('x'), broker(), [], []],
  [
    'an undefined service',
    cobol('x', 'servername=a'),
    broker(),
    ['6 error undefined-service'],
    ['4 error undefined-service'],
  ],
  ['a server of another broker', cobol('x', 'servername=Z\nbrokerid=localhost:2000'), broker(), [], []],
  [
    'too many workers at start',
    cobol('x', scale),
    broker('SERVER-DEFAULT=1'),
    ['6 error server-limit'],
    ['2 error server-limit'],
  ],
  [
    'too many workers at most',
    cobol('x', scale),
    broker('', 'SERVER-LIMIT=3'),
    ['6 warning server-limit'],
    ['6 warning server-limit'],
  ],
  ['no logon', cobol('x', 'logon=no'), broker('AUTOLOGON=NO'), ['6 error logon-required'], ['2 error logon-required']],
  ["the broker's port", cobol('x', 'smhport=1971'), broker(), ['6 error port-clash'], ['3 error port-clash']],
  ['a bridge without conversion', ims, broker(), ['2 warning conversion'], ['5 warning conversion']],
  ['a bridge with conversion', ims, broker('', 'CONVERSION=(SAGTRPC,OPTION=STOP)'), [], []],
  [
    'reliable RPC without its needs',
    cobol('x', 'logon=no'),
    broker('', 'DEFERRED=YES'),
    ['3 warning reliable-needs-uows', '3 warning reliable-needs-store', '6 warning reliable-needs-logon'],
    ['6 warning reliable-needs-logon', '6 warning reliable-needs-uows', '6 warning reliable-needs-store'],
  ],
  ['reliable RPC with them', cobol('x', 'logon=yes'), broker('MAX-UOWS=9, PSTORE=HOT', 'DEFERRED=YES'), [], []],
])('reports %s in both files', (_, server, attributes, inServer, inBroker) => {
  expect(check(server, [attributes])).toEqual(inServer);
  expect(check(attributes, [server])).toEqual(inBroker);
});

it('adds up the workers of all replicas, but not of one that uses its own localhost', () => {
  const limited = broker('', 'SERVER-LIMIT=7');
  expect(check(cobol('x', scale), [limited, cobol('y', scale)])).toEqual(['6 warning server-limit']);
  expect(check(cobol('x', scale), [limited, cobol('y', scale, { sameHost: false })])).toEqual([]);
});

it('finds shared ports, logs and user IDs on one host only', () => {
  const shared = 'smhport=3000\ntracedestination=a.log\nuserid=same';
  const server = cobol('x', shared, { folder: '/srv/x' });
  expect(check(server, [cobol('y', shared, { folder: '/srv/y/../x' })])).toEqual([
    '6 error port-clash',
    '7 warning shared-log',
    '8 warning shared-user-id',
  ]);
  expect(check(server, [cobol('y', 'tracedestination=a.log', { folder: '/srv/y' })])).toEqual([]);
  expect(check(server, [cobol('y', shared, { sameHost: false, sameBroker: true })])).toEqual([]);
});

it('uses the running broker, for which a limit of 0 is none', () => {
  const live = (serverLimit) => ({ services: { 'RPC/A/CALLNAT': { serverLimit } } });
  expect(check(cobol('x', scale), [], live(0))).toEqual([]);
  expect(check(cobol('x', scale), [], live(1))).toEqual(['6 error server-limit']);
  expect(check(broker('', 'SERVER-LIMIT=4'), [cobol('x', scale)], live(1))).toEqual(['6 warning server-limit']);
  expect(check(cobol('x', 'logon=no'), [], { autologon: false })).toEqual(['6 error logon-required']);
});
