import type { CisRecord } from '@exx/cis';
import { flushTrace, switchCommandLog } from '../core/log-files.ts';
import { serviceNamesOf } from '../core/services.ts';
import { statisticsRecord } from './broker-records.ts';
import {
  assertCommand,
  type CommandError,
  type CommandHandler,
  type CommandTable,
  requestedTraceLevel,
} from './command-table.ts';

function filterOf(request: CisRecord) {
  const names = [String(request.UID ?? ''), ...serviceNamesOf(request)];
  assertCommand(names.some(Boolean), 'selectorNeeded');
  return { names, key: names.join('\0') };
}

const setFilter =
  (enabled: boolean, error: CommandError): CommandHandler =>
  ({ commandLog }, request) => {
    const filter = commandLog.filters.get(filterOf(request).key);
    assertCommand(filter, error);
    filter.enabled = enabled;
  };

const setCommandLog =
  (enabled: boolean, error: CommandError): CommandHandler =>
  ({ attributes, commandLog }) => {
    assertCommand(attributes.commandLog, error);
    commandLog.enabled = enabled;
  };

const setDynamicWorkers =
  (enabled: boolean, error: CommandError): CommandHandler =>
  (broker) => {
    assertCommand(broker.attributes.dynamicWorkers, error);
    broker.dynamicWorkers = enabled;
  };

const setTrace: CommandHandler = (broker, request) => {
  broker.traceLevel = requestedTraceLevel(request);
};

const setSecurityTrace: CommandHandler = ({ users, security }, request) => {
  assertCommand(users, 'securityTrace');
  security.traceLevel = requestedTraceLevel(request);
};

export const brokerCommands: CommandTable = {
  'BROKER TRACE-ON': setTrace,
  'BROKER TRACE-OFF': setTrace,
  'BROKER TRACE-FLUSH'(broker) {
    assertCommand(broker.attributes.traceWraps, 'flush');
    flushTrace(broker, 'command');
  },
  'BROKER TRAP-ERROR'(broker, request) {
    broker.trapError = Number(request['ERROR-NUMBER'] ?? 0);
  },
  'BROKER PRODUCE-STATISTICS'(broker) {
    const figures = Object.entries(statisticsRecord(broker)).map((figure) => figure.join('='));
    broker.log(`ETBM0112 Statistics: ${figures.join(' ')}`);
  },
  'BROKER ENABLE-ACCOUNTING'({ accounting }) {
    accounting.enabled = true;
  },
  'BROKER DISABLE-ACCOUNTING'({ accounting }) {
    accounting.enabled = false;
  },
  'BROKER ENABLE-DYN-WORKER': setDynamicWorkers(true, 'enableWorkers'),
  'BROKER DISABLE-DYN-WORKER': setDynamicWorkers(false, 'disableWorkers'),
  'BROKER ENABLE-CMDLOG': setCommandLog(true, 'enableLog'),
  'BROKER DISABLE-CMDLOG': setCommandLog(false, 'disableLog'),
  'BROKER SWITCH-CMDLOG'(broker) {
    assertCommand(broker.attributes.commandLog, 'switchLog');
    switchCommandLog(broker, 'command');
  },
  'BROKER SET-CMDLOG-FILTER'({ attributes, commandLog: { filters } }, request, caller) {
    const { key, names } = filterOf(request);
    assertCommand(attributes.commandLog && !filters.has(key) && filters.size < attributes.logFilters, 'addFilter');
    filters.set(key, { names, setter: caller.userId, enabled: true });
  },
  'BROKER CLEAR-CMDLOG-FILTER'({ commandLog }, request) {
    assertCommand(commandLog.filters.delete(filterOf(request).key), 'removeFilter');
  },
  'BROKER ENABLE-CMDLOG-FILTER': setFilter(true, 'enableFilter'),
  'BROKER DISABLE-CMDLOG-FILTER': setFilter(false, 'disableFilter'),
  'SECURITY TRACE-ON': setSecurityTrace,
  'SECURITY TRACE-OFF': setSecurityTrace,
  'SECURITY RESET-USER'({ users, security, log }, { UID }) {
    assertCommand(UID, 'userNeeded');
    assertCommand(users, 'resetUser');
    log(`ETBM0113 ${UID} ${security.cached.delete(String(UID)) ? 'has left' : 'was not in'} the security cache`);
  },
};
