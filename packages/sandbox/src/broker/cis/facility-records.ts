import { hostname } from 'node:os';
import type { Values } from '@exx/cis';
import type { Broker, Unit } from '../core/state.ts';
import { unitBytes } from './unit-records.ts';

const STATUS_BYTES = 472;

/** STATUS stays 0, because its values are not published. */
export const tcpRecords = ({ communicators }: Broker): Values<'INFO_TCP'>[] =>
  communicators.map(({ sockets, port, state }, index) => ({
    'CLONE-INDEX': index,
    'OPEN-CONNECTIONS': sockets.size,
    'PORT-NUMBER': port,
    'IP-ADDRESS': '127.0.0.1',
    'HOST-NAME': hostname(),
    'TASK-RUNNING': Number(state !== 'stopped'),
  }));

export const securityRecord = ({ counters, security }: Broker): Values<'INFO_SECURITY'> => ({
  'COUNT-AUTHENTICATION-SUCCEEDED': counters.logons,
  'COUNT-AUTHENTICATION-FAILED': counters.failedLogons,
  'TRACE-LEVEL': security.traceLevel,
  'AUTHENTICATION-TYPE': 'SANDBOX',
});

export const filterRecords = ({ commandLog }: Broker): Values<'INFO_CMDLOG_FILTER'>[] =>
  [...commandLog.filters.values()].map(({ names, setter, enabled }) => ({
    UID: names[0],
    'SERVER-CLASS': names[1],
    SERVER: names[2],
    SERVICE: names[3],
    'SETTER-UID': setter,
    ENABLED: Number(enabled),
  }));

export function storeRecord({ units, store, started }: Broker): Values<'INFO_PSFCTREE'> {
  const sum = (size: (unit: Unit) => number) => [...units.values()].reduce((total, unit) => total + size(unit), 0);
  return {
    'COLD-START-TIME': new Date(started).toISOString().replace(/\D/g, '').slice(0, 15),
    'MSG-DAT-FILE-SIZE': sum((unit) => (unit.persistent ? unitBytes(unit) : 0)),
    'STATUS-DAT-FILE-SIZE': sum((unit) => (unit.statusLifetime ? STATUS_BYTES : 0)),
    'TRACE-LEVEL': store.traceLevel,
  };
}

/** What the command log, accounting and the store add to the BROKER record. */
export function facilityFields({ attributes, commandLog, accounting, store }: Broker): Values<'INFO_BKR'> {
  return {
    CPSTORE: attributes.store,
    CPSTORETYPE: attributes.store ? 'CTREE' : '',
    CSTORE: Number(attributes.internalService.persistent),
    'PSTORE-CONNECTED': Number(store.connected),
    'NEW-UOW-MESSAGES': Number(store.takesNew),
    CACCOUNTING: attributes.accounting ? 'YES' : 'NO',
    'ACCOUNTING-ENABLED': Number(accounting.enabled),
    'ACCOUNTING-FILE-NAME': accounting.file.path?.slice(-256),
    'ACCOUNTING-FILE-SIZE': accounting.file.size,
    CMDLOG: Number(attributes.commandLog),
    'CMDLOG-ENABLED': Number(commandLog.enabled),
    'NUM-CMDLOG-FILTER': Number.isFinite(attributes.logFilters) ? attributes.logFilters : 0,
    'NUM-CMDLOG-FILTER-ACTIVE': commandLog.filters.size,
    'CMDLOG-FILE-SIZE': Math.min(commandLog.open.limit, 2 ** 32 - 1),
    'OPEN-CMDLOG-FILE-NAME': commandLog.open.path?.slice(-256),
    'OPEN-CMDLOG-FILE-SIZE': commandLog.open.size,
    'CLOSED-CMDLOG-FILE-NAME': commandLog.closed.path?.slice(-256),
    'CLOSED-CMDLOG-FILE-SIZE': commandLog.closed.size,
    'CMDLOG-SWITCHES-BY-SIZE': commandLog.switches.size,
    'CMDLOG-SWITCHES-BY-CIS': commandLog.switches.command,
  };
}
