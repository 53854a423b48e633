import { expect, it } from 'vitest';
import {
  componentId,
  definedServices,
  effectiveAttributes,
  kpiMargins,
  kpiValues,
  kpiWarnings,
  launchArguments,
  parseBrokerId,
  readConfig,
  sameBroker,
  settingsOf,
} from '../index.ts';

const read = (format, text) => readConfig(Buffer.from(text), { format });

it('applies the defaults of the kind', () => {
  expect(settingsOf('RpcServerImsConnect', read('properties', 'entirex.server.waitserver=2M'))).toEqual({
    brokerId: 'localhost',
    address: 'RPC/SRV1/CALLNAT',
    userId: 'IMSRPCServer',
    workers: { model: 'dynamic', min: 1, max: 32 },
    traceLevel: 0,
    restartCycles: 15,
    workerIdleSeconds: 120,
    logon: true,
  });
  expect(settingsOf('RpcServerC', read('cfg', 'tracel=ADVANCED\nlogon=n'))).toMatchObject({
    traceLevel: 2,
    logon: false,
    workerIdleSeconds: 60,
  });
});

it.each([
  ['', 'dynamic', 1, 3],
  ['workermodel=(FIX,4)', 'fixed', 4, 4],
  ['minw=2', 'dynamic', 2, 10],
  ['minw=2\nmaxw=8\nendw=never', 'fixed', 2, 2],
])('finds the workers of %j', (text, model, min, max) => {
  expect(settingsOf('RpcServerC', read('cfg', text)).workers).toEqual({ model, min, max });
});

it('launches each kind with its own arguments', () => {
  expect(launchArguments('RpcServerJava', { configFile: '$&{level}', traceLevel: 0 })).toEqual([
    '-propertyfile',
    '$&{level}',
    '-trace',
    '0',
  ]);
  expect(launchArguments('RpcServerC', { configFile: 'a.cfg', traceLevel: 2 })).toEqual(['CFG=a.cfg']);
  expect(componentId('RpcServerImsConnect', 'Payroll')).toBe('EntireXCore-RpcServerImsConnect-Payroll');
});

it.each([
  ['host', 'TCP', 'host', 1971, {}],
  ['host:1972:tcp', 'TCP', 'host', 1972, {}],
  ['[::1]:1972', 'TCP', '::1', 1972, {}],
  ['host::SSL', 'SSL', 'host', 1958, {}],
  ['ETB021::NET', 'NET', 'ETB021', null, {}],
  ['ETB021:SVC249:NET', 'NET', 'ETB021', null, { svc: '249' }],
  ['ssl://host:2000?a=b=c&D=e', 'SSL', 'host', 2000, { a: 'b=c', d: 'e' }],
])('parses the broker ID %s', (text, transport, host, port, parameters) => {
  expect(parseBrokerId(text)).toEqual({ transport, host, port, parameters });
});

it.each(['', 'a b', 'host:0', 'host:70000', 'http://host', 'host:SVC1:TCP', 'ETB1:1971:NET'])(
  'rejects the broker ID %j',
  (text) => {
    expect(parseBrokerId(text)).toBeNull();
  },
);

it('tells whether two IDs name one broker', () => {
  expect(sameBroker('LOCALHOST', '127.0.0.1:1971:TCP')).toBe(true);
  expect(sameBroker('host', 'ssl://host')).toBe(false);
  expect(sameBroker('ETB1:SVC1:NET', 'ETB1:SVC2:NET')).toBe(false);
});

it('takes attributes from the exact service, else from the first wildcard', () => {
  const document = read(
    'attributes',
    'DEFAULTS=SERVICE\nA=1, B=1\nCLASS=R,SERVER=*,SERVICE=*,B=2\nCLASS=R,SERVER=*,SERVICE=C\nDEFAULTS=SERVICE\nCLASS=R,SERVER=X,SERVICE=C',
  );
  expect(definedServices(document).map(({ address }) => address)).toEqual(['R/*/*', 'R/*/C', 'R/X/C']);
  expect(effectiveAttributes(document, 'R/X/C').attributes).toEqual({});
  expect(effectiveAttributes(document, 'R/x/C').attributes).toEqual({
    A: { value: '1', line: 2, source: 'defaults' },
    B: { value: '2', line: 3, source: 'service' },
  });
  expect(effectiveAttributes(document, 'Q/X/C')).toBeNull();
});

it('reads and writes KPI margins, and warns of those out of reach', () => {
  const margins = kpiMargins({ 'entirex.generic.kpi.2.max': '4', 'entirex.generic.kpi.2.critical': '0.975' });
  expect(margins).toEqual({
    activeWorkers: { max: 20, marginal: 0.8, critical: 0.95 },
    busyWorkers: { max: 4, marginal: 0.8, critical: 0.975 },
  });
  expect(kpiMargins(kpiValues(margins))).toEqual(margins);
  expect(kpiWarnings(margins, 18)).toMatchObject([{ kpi: 'activeWorkers' }]);
  expect(kpiWarnings(margins, 19)).toEqual([]);
});
