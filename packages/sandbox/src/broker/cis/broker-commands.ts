import type { CisRecord } from '@exx/cis';
import { flushTrace, switchCommandLog } from '../core/log-files.ts';
import { namesOf } from '../core/services.ts';
import { statisticsRecord } from './broker-records.ts';
import { type CommandError, type CommandTable, demand, type Perform, traceLevelOf } from './command-table.ts';

function filterOf(request: CisRecord) {
  const names = [String(request.UID ?? ''), ...namesOf(request)];
  demand(names.some(Boolean), 'selectorNeeded');
  return { names, key: names.join('\0') };
}

const setFilter =
  (enabled: boolean, error: CommandError): Perform =>
  ({ commandLog }, request) => {
    const filter = commandLog.filters.get(filterOf(request).key);
    demand(filter, error);
    filter.enabled = enabled;
  };

const setCommandLog =
  (enabled: boolean, error: CommandError): Perform =>
  ({ attributes, commandLog }) => {
    demand(attributes.commandLog, error);
    commandLog.enabled = enabled;
  };

const setDynamicWorkers =
  (enabled: boolean, error: CommandError): Perform =>
  (broker) => {
    demand(broker.attributes.dynamicWorkers, error);
    broker.dynamicWorkers = enabled;
  };

const setTrace: Perform = (broker, request) => {
  broker.traceLevel = traceLevelOf(request);
};

const setSecurityTrace: Perform = ({ users, security }, request) => {
  demand(users, 'securityTrace');
  security.traceLevel = traceLevelOf(request);
};

export const brokerCommands: CommandTable = {
  'BROKER TRACE-ON': setTrace,
  'BROKER TRACE-OFF': setTrace,
  'BROKER TRACE-FLUSH'(broker) {
    demand(broker.attributes.traceWraps, 'flush');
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
    demand(broker.attributes.commandLog, 'switchLog');
    switchCommandLog(broker, 'command');
  },
  'BROKER SET-CMDLOG-FILTER'({ attributes, commandLog: { filters } }, request, caller) {
    const { key, names } = filterOf(request);
    demand(attributes.commandLog && !filters.has(key) && filters.size < attributes.logFilters, 'addFilter');
    filters.set(key, { names, setter: caller.userId, enabled: true });
  },
  'BROKER CLEAR-CMDLOG-FILTER'({ commandLog }, request) {
    demand(commandLog.filters.delete(filterOf(request).key), 'removeFilter');
  },
  'BROKER ENABLE-CMDLOG-FILTER': setFilter(true, 'enableFilter'),
  'BROKER DISABLE-CMDLOG-FILTER': setFilter(false, 'disableFilter'),
  'SECURITY TRACE-ON': setSecurityTrace,
  'SECURITY TRACE-OFF': setSecurityTrace,
  'SECURITY RESET-USER'({ users, security, log }, { UID }) {
    demand(UID, 'userNeeded');
    demand(users, 'resetUser');
    log(`ETBM0113 ${UID} ${security.cached.delete(String(UID)) ? 'has left' : 'was not in'} the security cache`);
  },
};
